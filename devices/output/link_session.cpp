// The shim over Ableton Link. Its header is slow to compile, so this file does nothing else.
#include "devices/output/link_session.h"

#include <ableton/Link.hpp>

struct link_session {
  explicit link_session(double beats_a_minute) : link(beats_a_minute) {}
  ableton::Link link;
};

static std::chrono::microseconds microseconds(double seconds) {
  return std::chrono::microseconds(std::llround(seconds * 1e6));
}

link_session *link_session_new(double beats_a_minute) {
  try {
    return new link_session(beats_a_minute);
  } catch (const std::exception &) {
    return nullptr;
  }
}

void link_session_join(link_session *session) { session->link.enable(true); }

void link_session_free(link_session *session) { delete session; }

int link_session_peers(const link_session *session) {
  return static_cast<int>(session->link.numPeers());
}

double link_session_now(const link_session *session) {
  return std::chrono::duration<double>(session->link.clock().micros()).count();
}

link_reading link_session_read(const link_session *session, double time, double quantum) {
  auto state = session->link.captureAppSessionState();
  return {state.beatAtTime(microseconds(time), quantum), state.tempo()};
}

void link_session_set_tempo(link_session *session, double beats_a_minute, double time) {
  auto state = session->link.captureAppSessionState();
  state.setTempo(beats_a_minute, microseconds(time));
  session->link.commitAppSessionState(state);
}

void link_session_set_line(link_session *session, double beats_a_minute, double beat, double time,
                           double quantum) {
  auto state = session->link.captureAppSessionState();
  state.setTempo(beats_a_minute, microseconds(time));
  state.requestBeatAtTime(beat, microseconds(time), quantum);
  session->link.commitAppSessionState(state);
}

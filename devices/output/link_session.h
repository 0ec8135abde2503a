// Ableton Link, for C. Times are seconds on Link's own clock.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

typedef struct link_session link_session;

typedef struct {
  double beat, beats_a_minute;
} link_reading;

// It is off the network until it joins. NULL if it cannot be made.
link_session *link_session_new(double beats_a_minute);
void link_session_join(link_session *session);
void link_session_free(link_session *session);

int link_session_peers(const link_session *session);
double link_session_now(const link_session *session);

// Peers agree on a beat's place within a bar of `quantum` beats, and not on its number.
link_reading link_session_read(const link_session *session, double time, double quantum);
void link_session_set_tempo(link_session *session, double beats_a_minute, double time);

// Sets the tempo and makes the beat fall at `time`, as one change. Among peers the beat would wait
// for its place in the bar.
void link_session_set_line(link_session *session, double beats_a_minute, double beat, double time,
                           double quantum);

#ifdef __cplusplus
}
#endif

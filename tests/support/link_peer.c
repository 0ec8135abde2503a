// A plain Link peer for tests. Run it only in a network namespace: it changes the tempo of any peer
// that it can reach. Usage: link_peer BPM BEATS_TO_A_BAR
//
// Each line of input is a tempo to set, or 0. Each is answered with the number of peers, the tempo,
// and the time on the wall clock at which the current bar began.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "devices/output/link_session.h"

static void report(const link_session *session, double bar) {
  struct timespec wall;
  double now = 0;
  do {
    now = link_session_now(session);
    clock_gettime(CLOCK_REALTIME, &wall);
  } while (link_session_now(session) - now > 20e-6);
  link_reading reading = link_session_read(session, now, bar);
  double into_bar = (reading.beat - bar * floor(reading.beat / bar)) * 60 / reading.beats_a_minute;
  printf("%d %.9f %.6f\n", link_session_peers(session), reading.beats_a_minute,
         (double)wall.tv_sec + (double)wall.tv_nsec * 1e-9 - into_bar);
  fflush(stdout);
}

int main(int argc, char **argv) {
  link_session *session = argc == 3 ? link_session_new(strtod(argv[1], NULL)) : NULL;
  if (!session)
    return 2;
  link_session_join(session);
  for (char line[64]; fgets(line, sizeof line, stdin); report(session, strtod(argv[2], NULL)))
    if (strtod(line, NULL) > 0)
      link_session_set_tempo(session, strtod(line, NULL), link_session_now(session));
  link_session_free(session);
  return 0;
}

// Fuzzes the control port's packets, on a sequencer that plays by a simulated clock and reads them.
#include <stdlib.h>
#include <string.h>

#include "devices/input/control_port.h"
#include "tests/fuzz/harness.h"
#include "tests/unit/simulation.h"

static const char between_packets[] = "\n--\n";

static const char song[] = "d1 $ s (cS \"a\" \"s\") # n (cN 0 \"n\") # speed (cF 1 \"f\")\n"
                           "d2 $ fast (cT 1 \"t\") $ ply (cR 2 \"i\") $ s (cP \"p\")\n"
                           "p \"x\" $ mask (cB True \"b\") $ chop (cI 4 \"i\") (s \"^s\")\n";

void fuzz_one(const char *bytes, size_t length) {
  simulation *sim = simulation_open((sequencer_settings){.cps = 8, .onset_limit = 2000});
  fuzz_require(simulation_save(sim, song), sim->log);
  for (const char *at = bytes, *end = bytes + length; at < end;) {
    const char *next = memmem(at, end - at, between_packets, strlen(between_packets));
    size_t size = (next ? next : end) - at;
    char *packet = malloc(size); // of the exact size, so that reading past it is seen
    fuzz_require(packet, "out of memory");
    control_port_obey(sim->sequencer, memcpy(packet, at, size), size);
    free(packet);
    simulation_play(sim, 0.02);
    at = next ? next + strlen(between_packets) : end;
  }
  sequencer_close(sim->sequencer);
}

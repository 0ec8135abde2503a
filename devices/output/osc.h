// An output that sends OSC to one target, in any number of shapes.
#pragma once

#include "devices/output/handshake.h"
#include "devices/output/osc_shape.h"

// NULL, with errno set, if no socket can be opened. The output is on the collected heap.
// `target->address` is a udp_address. `notify`, which may be NULL, is told the handshake's results.
output *osc_open(const osc_target *target, handshake_callback *notify, void *data);

// The control port: OSC messages that set controls, mute slots and change the tempo. It never
// evaluates code, and answers nothing.
#pragma once

#include "platform/udp.h"
#include "runtime/scheduler/sequencer.h"

typedef struct control_port control_port;

// NULL, with errno set, if the port is not available.
control_port *control_port_open(sequencer *live, const udp_address *own);
void control_port_close(control_port *port);

// Handles one packet, which may hold any bytes, on a thread that the collector knows. It must be
// aligned to four bytes.
void control_port_obey(sequencer *live, char *packet, size_t length);

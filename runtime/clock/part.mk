# The stage, its scheduler, OSC, and the commands that drive them.

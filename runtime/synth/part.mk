# The built-in sound engine, and rendering.

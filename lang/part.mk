# Types, compiling, scopes and sessions.

-- tidalc's boot file, for editor plugins that insist on one. It has next to nothing to do: d1, hush
-- and the rest are there from the start, and play through whatever --out chooses.
:set prompt "tidal> "
:set prompt-cont ""

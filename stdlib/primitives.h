// The tables of primitives, one for each C file of the library. Each ends with {0}.
#pragma once

#include "lang/compile/primitive.h"

extern const primitive action_primitives[];
extern const primitive bits_primitives[];
extern const primitive list_primitives[];
extern const primitive map_primitives[];
extern const primitive number_primitives[];
extern const primitive range_primitives[];
extern const primitive read_primitives[];
extern const primitive text_primitives[];
extern const primitive value_primitives[];
extern const primitive chance_primitives[];
extern const primitive chance_choices_primitives[];
extern const primitive chance_draws_primitives[];
extern const primitive chance_euclid_primitives[];
extern const primitive chance_signals_primitives[];
extern const primitive controls_making_primitives[];
extern const primitive heard_primitives[];
extern const primitive music_colours_primitives[];
extern const primitive music_notation_primitives[];
extern const primitive music_scales_primitives[];
extern const primitive pattern_combining_primitives[];
extern const primitive pattern_events_primitives[];
extern const primitive pattern_filters_primitives[];
extern const primitive pattern_joins_primitives[];
extern const primitive pattern_queries_primitives[];
extern const primitive pattern_sequences_primitives[];
extern const primitive pattern_signals_primitives[];
extern const primitive pattern_state_primitives[];
extern const primitive pattern_steps_primitives[];
extern const primitive pattern_time_primitives[];
extern const primitive stream_primitives[];
extern const primitive target_primitives[];
extern const primitive transform_choosing_primitives[];
extern const primitive transform_conditions_primitives[];
extern const primitive transform_layers_primitives[];
extern const primitive transform_notes_primitives[];
extern const primitive transform_rhythm_primitives[];
extern const primitive transform_samples_primitives[];
extern const primitive transform_time_primitives[];
extern const primitive transform_transitions_primitives[];
extern const primitive transform_values_primitives[];

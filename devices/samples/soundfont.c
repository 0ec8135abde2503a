// Rendering the notes of a SoundFont, through FluidSynth.
#include "devices/samples/soundfont.h"

#include <stdlib.h>

#include "runtime/base/ascii.h"
#include "runtime/base/log.h"
#include "runtime/dsp/block.h"

// clang-format off
static const char *const program_names[SOUNDFONT_PROGRAMS] = {
    "gm_piano", "gm_bright_piano", "gm_electric_grand", "gm_honky_tonk", "gm_epiano1",
    "gm_epiano2", "gm_harpsichord", "gm_clavinet", "gm_celesta", "gm_glockenspiel", "gm_music_box",
    "gm_vibraphone", "gm_marimba", "gm_xylophone", "gm_tubular_bells", "gm_dulcimer",
    "gm_drawbar_organ", "gm_percussive_organ", "gm_rock_organ", "gm_church_organ", "gm_reed_organ",
    "gm_accordion", "gm_harmonica", "gm_bandoneon", "gm_acoustic_guitar_nylon",
    "gm_acoustic_guitar_steel", "gm_electric_guitar_jazz", "gm_electric_guitar_clean",
    "gm_electric_guitar_muted", "gm_overdriven_guitar", "gm_distortion_guitar",
    "gm_guitar_harmonics", "gm_acoustic_bass", "gm_electric_bass_finger", "gm_electric_bass_pick",
    "gm_fretless_bass", "gm_slap_bass_1", "gm_slap_bass_2", "gm_synth_bass_1", "gm_synth_bass_2",
    "gm_violin", "gm_viola", "gm_cello", "gm_contrabass", "gm_tremolo_strings",
    "gm_pizzicato_strings", "gm_orchestral_harp", "gm_timpani", "gm_string_ensemble_1",
    "gm_string_ensemble_2", "gm_synth_strings_1", "gm_synth_strings_2", "gm_choir_aahs",
    "gm_voice_oohs", "gm_synth_choir", "gm_orchestra_hit", "gm_trumpet", "gm_trombone", "gm_tuba",
    "gm_muted_trumpet", "gm_french_horn", "gm_brass_section", "gm_synth_brass_1",
    "gm_synth_brass_2", "gm_soprano_sax", "gm_alto_sax", "gm_tenor_sax", "gm_baritone_sax",
    "gm_oboe", "gm_english_horn", "gm_bassoon", "gm_clarinet", "gm_piccolo", "gm_flute",
    "gm_recorder", "gm_pan_flute", "gm_blown_bottle", "gm_shakuhachi", "gm_whistle", "gm_ocarina",
    "gm_lead_1_square", "gm_lead_2_sawtooth", "gm_lead_3_calliope", "gm_lead_4_chiff",
    "gm_lead_5_charang", "gm_lead_6_voice", "gm_lead_7_fifths", "gm_lead_8_bass_lead",
    "gm_pad_new_age", "gm_pad_warm", "gm_pad_poly", "gm_pad_choir", "gm_pad_bowed",
    "gm_pad_metallic", "gm_pad_halo", "gm_pad_sweep", "gm_fx_rain", "gm_fx_soundtrack",
    "gm_fx_crystal", "gm_fx_atmosphere", "gm_fx_brightness", "gm_fx_goblins", "gm_fx_echoes",
    "gm_fx_sci_fi", "gm_sitar", "gm_banjo", "gm_shamisen", "gm_koto", "gm_kalimba", "gm_bagpipe",
    "gm_fiddle", "gm_shanai", "gm_tinkle_bell", "gm_agogo", "gm_steel_drums", "gm_woodblock",
    "gm_taiko_drum", "gm_melodic_tom", "gm_synth_drum", "gm_reverse_cymbal",
    "gm_guitar_fret_noise", "gm_breath_noise", "gm_seashore", "gm_bird_tweet", "gm_telephone",
    "gm_helicopter", "gm_applause", "gm_gunshot",
};
// clang-format on

int soundfont_program(const char *sound) {
  for (int i = 0; ascii_starts_with(sound, "gm_") && i < SOUNDFONT_PROGRAMS; i++)
    if (strcmp(program_names[i], sound) == 0)
      return i;
  return -1;
}

const char *soundfont_program_name(int program) { return program_names[program]; }

bool is_soundfont_name(const char *path) {
  return path_has_extension(path, ".sf2") || path_has_extension(path, ".sf3");
}

#if HAVE_FLUIDSYNTH
#include <fluidsynth.h>

#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(delete_fluid_settings) F(delete_fluid_synth) F(fluid_audio_driver_register) \
  F(fluid_is_soundfont) F(fluid_set_log_function) F(fluid_settings_setint) \
  F(fluid_settings_setnum) F(fluid_synth_all_sounds_off) F(fluid_synth_get_active_voice_count) \
  F(fluid_synth_noteoff) F(fluid_synth_noteon) F(fluid_synth_program_select) \
  F(fluid_synth_sfload) F(fluid_synth_write_float) F(new_fluid_settings) F(new_fluid_synth)
// clang-format on
SHARED_LIBRARY(fluid, FLUIDSYNTH_LIBRARY, FUNCTIONS);

// FluidSynth starts and ends notes only between blocks of this many frames.
enum { FLUID_BLOCK = 64 };

static const double max_held_seconds = 60, max_release_seconds = 4;
static const double gain = 3; // brings a note to about the level of the built-in sounds

// Each program has a channel of its own, so that its samples stay loaded after their first use.
struct soundfont {
  fluid_settings_t *settings;
  fluid_synth_t *synth;
  int id; // or FLUID_FAILED
  double rate;
  bool is_selected[SOUNDFONT_PROGRAMS];
};

// Gives the reason if it fails.
static const char *start_synth(soundfont *font, const char *path) {
  const char *problem = shared_library_load(&fluid.library);
  if (problem)
    return problem;
  for (int level = 0; level < LAST_LOG_LEVEL; level++)
    fluid.fluid_set_log_function(level, NULL, NULL);
  if (!fluid.fluid_is_soundfont(path))
    return "it is not a SoundFont";
  // With any audio driver registered, making the settings would probe the sound devices.
  fluid.fluid_audio_driver_register((const char *[]){NULL});
  if (!(font->settings = fluid.new_fluid_settings()))
    return "there is no memory";
  if (fluid.fluid_settings_setnum(font->settings, "synth.sample-rate", font->rate) != FLUID_OK)
    return "FluidSynth does not work at this sample rate";
  fluid.fluid_settings_setnum(font->settings, "synth.gain", gain);
  fluid.fluid_settings_setint(font->settings, "synth.midi-channels", SOUNDFONT_PROGRAMS);
  fluid.fluid_settings_setint(font->settings, "synth.dynamic-sample-loading", 1);
  fluid.fluid_settings_setint(font->settings, "synth.lock-memory", 0);
  fluid.fluid_settings_setint(font->settings, "synth.reverb.active", 0);
  fluid.fluid_settings_setint(font->settings, "synth.chorus.active", 0);
  if (!(font->synth = fluid.new_fluid_synth(font->settings)))
    return "there is no memory";
  font->id = fluid.fluid_synth_sfload(font->synth, path, false);
  return font->id == FLUID_FAILED ? "it is damaged" : NULL;
}

soundfont *soundfont_open(const char *path, double rate) {
  soundfont *font = calloc(1, sizeof *font);
  if (!font)
    return NULL;
  font->id = FLUID_FAILED;
  // Samples are resampled as they play, so the rate can be kept within what FluidSynth allows.
  font->rate = clamp(rate, 8000, 96000);
  const char *problem = start_synth(font, path);
  if (problem)
    log_warning_once("cannot use the SoundFont %s: %s", path, problem);
  return font;
}

void soundfont_close(soundfont *font) {
  if (font->synth)
    fluid.delete_fluid_synth(font->synth);
  if (font->settings)
    fluid.delete_fluid_settings(font->settings);
  free(font);
}

static bool select_program(soundfont *font, int program) {
  if (!font->is_selected[program])
    font->is_selected[program] =
        fluid.fluid_synth_program_select(font->synth, program, font->id, 0, program) == FLUID_OK;
  if (!font->is_selected[program])
    log_warning_once("the SoundFont has no program %d, which \"%s\" plays", program + 1,
                     program_names[program]);
  return font->is_selected[program];
}

static void render_block(soundfont *font, float *frames) {
  fluid.fluid_synth_write_float(font->synth, FLUID_BLOCK, frames, 0, 2, frames, 1, 2);
}

static size_t whole_blocks(double frames) {
  return FLUID_BLOCK * (size_t)greater(round(frames / FLUID_BLOCK), 1);
}

sample *soundfont_render(soundfont *font, int program, const keyed_note *wanted) {
  if (font->id == FLUID_FAILED || !select_program(font, program))
    return NULL;
  size_t held = whole_blocks(lesser(wanted->seconds, max_held_seconds) * font->rate);
  sample *made = sample_new(held + whole_blocks(max_release_seconds * font->rate), 2, font->rate);
  if (!made)
    return NULL;
  fluid.fluid_synth_noteon(font->synth, program, wanted->key, wanted->velocity);
  size_t done = 0;
  for (; done < made->frames && fluid.fluid_synth_get_active_voice_count(font->synth) > 0;
       done += FLUID_BLOCK) {
    if (done == held)
      fluid.fluid_synth_noteoff(font->synth, program, wanted->key);
    render_block(font, made->storage + sample_start(made) + 2 * done);
  }
  fluid.fluid_synth_all_sounds_off(font->synth, program);
  render_block(font, (float[2 * FLUID_BLOCK]){0}); // in which the voices end
  return sample_shorten(made, done);
}

#else

struct soundfont {
  char unused;
};

soundfont *soundfont_open(const char *path, double rate) {
  (void)rate;
  log_warning_once("cannot use the SoundFont %s: this build lacks FluidSynth", path);
  return calloc(1, sizeof(soundfont));
}

void soundfont_close(soundfont *font) { free(font); }

sample *soundfont_render(soundfont *font, int program, const keyed_note *wanted) {
  (void)font, (void)program, (void)wanted;
  return NULL;
}

#endif

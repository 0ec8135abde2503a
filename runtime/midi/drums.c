// General MIDI's drum map.
#include "runtime/midi/drums.h"

#include <ctype.h>
#include <string.h>

#include "runtime/base/ascii.h"

#include "runtime/midi/protocol.h"

// Each name has a space after it.
static const struct {
  int key;
  const char *names;
} drums[] = {
    {36, "bd bassdrum kick kicklinn clubkick hardkick popkick reverbkick gabba gabbaloud "},
    {37, "rim rs rimshot stick "},
    {38, "sn sd snare "},
    {39, "cp clap realclaps "},
    {42, "hh ch hc hat hats hihat linnhats closed "},
    {44, "ph pedal "},
    {45, "lt lowtom "},
    {46, "oh ho openhat open "},
    {47, "mt tom midtom "},
    {49, "cr cc cy crash cymbal "},
    {50, "ht hitom "},
    {51, "rd ride "},
    {54, "tb tamb tambourine "},
    {55, "splash "},
    {56, "cb cow cowbell "},
    {60, "bongo "},
    {63, "conga mc perc "},
    {64, "lc "},
    {70, "sh shaker ma maracas "},
    {75, "cl clave claves "},
    {76, "wood woodblock "},
};

static int key_of_word(const char *word, size_t length) {
  for (size_t i = 0; i < sizeof drums / sizeof *drums; i++)
    for (const char *name = drums[i].names; *name; name = strchr(name, ' ') + 1)
      if (strcspn(name, " ") == length && ascii_equal_bytes(name, word, length))
        return drums[i].key;
  return 0;
}

// A name consists of words, separated by digits and punctuation. The last known word decides, so
// "cymbal_open" is an open hi-hat.
int midi_drum_key(const char *sound) {
  static const char synth_prefix[] = "super";
  if (strncmp(sound, synth_prefix, strlen(synth_prefix)) == 0)
    sound += strlen(synth_prefix);
  int key = strcmp(sound, "808") == 0 ? key_of_word("bd", 2) : 0;
  while (*sound) {
    size_t length = 0;
    while (isalpha((unsigned char)sound[length]))
      length++;
    int found = key_of_word(sound, length);
    key = found ? found : key;
    sound += length ? length : 1;
  }
  return key;
}

// Keys 22 and 26 are not in General MIDI: Roland's kits send them for the edge of the hi-hat. These
// kits also send 47, 50 and 58 for the rims of the toms on 45, 48 and 43.
static const struct {
  int instrument;
  const char *sound;
} pads[MIDI_KEYS] = {
    [22] = {42, "hh"}, [26] = {42, "oh"}, [35] = {36, "bd"}, [36] = {36, "bd"}, [37] = {38, "rim"},
    [38] = {38, "sn"}, [39] = {39, "cp"}, [40] = {38, "sd"}, [41] = {41, "lt"}, [42] = {42, "hh"},
    [43] = {43, "lt"}, [44] = {42, "hh"}, [45] = {45, "mt"}, [46] = {42, "oh"}, [47] = {45, "mt"},
    [48] = {48, "ht"}, [49] = {49, "cr"}, [50] = {48, "ht"}, [51] = {51, "rd"}, [52] = {49, "cr"},
    [53] = {51, "rd"}, [54] = {54, "sh"}, [55] = {49, "cr"}, [56] = {56, "cb"}, [57] = {49, "cr"},
    [58] = {43, "lt"}, [59] = {51, "rd"}, [69] = {69, "sh"}, [70] = {70, "sh"}, [75] = {75, "rim"},
};

int midi_drum_instrument(int key) { return pads[key].sound ? pads[key].instrument : key; }

const char *midi_drum_sound(int key) { return pads[key].sound ? pads[key].sound : "perc"; }

// Telling a drum by its name.
#include "runtime/midi/drums.h"

#include <ctype.h>
#include <string.h>

#include "runtime/base/ascii.h"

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

// A name is words between digits and marks. The last that is known decides, as in "cymbal_open".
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

// The names of the built-in sounds.
#include "runtime/synth/builtin.h"

static const struct {
  const char *name, *others[10];
} aliases[] = {
    {"bd", {"kick", "clubkick", "popkick", "909"}},
    {"hardkick", {"gabba"}},
    {"sn", {"snare"}},
    {"sd", {"808sd"}},
    {"hh", {"hat", "hihat", "hc", "ch", "hh27", "linnhats", "808hc"}},
    {"oh", {"ho", "808oh"}},
    {"cp", {"clap", "realclaps"}},
    {"rim", {"rs", "rm"}},
    {"lt", {"808lt"}},
    {"mt", {"tom", "808mt"}},
    {"ht", {"808ht"}},
    {"cr", {"crash", "808cy"}},
    {"rd", {"ride"}},
    {"cb", {"cowbell"}},
    {"sh", {"shaker"}},
    {"click", {"clak", "tok"}},
    {"drum", {"dr", "drumtraks", "gretsch", "jazz", "house", "techno", "feel", "electro1"}},
    {"perc", {"808", "east", "hand"}},
    {"tabla", {"tabla2"}},
    {"breaks152", {"breaks157"}},
    {"pluck", {"gtr"}},
    {"bass", {"bass0", "bass1", "bass2", "bass3"}},
    {"bleep", {"blip", "casio"}},
    {"marimba", {"notes", "newnotes"}},
    {"bell", {"tink"}},
    {"sawtooth", {"saw"}},
    {"triangle", {"tri"}},
    {"white", {"noise"}},
};

enum { ALIAS_GROUPS = sizeof aliases / sizeof *aliases };

static const kit_sound *const kits[] = {drum_sounds, pitched_sounds, NULL};

const instrument *const instrument_families[] = {plain_instruments,
                                                 analogue_instruments,
                                                 struck_instruments,
                                                 sustained_instruments,
                                                 drum_instruments,
                                                 experimental_instruments,
                                                 NULL};

builtin builtin_find(const char *name) {
  for (int group = 0; group < ALIAS_GROUPS; group++)
    for (const char *const *other = aliases[group].others; *other; other++)
      if (strcmp(*other, name) == 0)
        name = aliases[group].name;
  for (const kit_sound *const *kit = kits; *kit; kit++)
    for (const kit_sound *each = *kit; each->name; each++)
      if (strcmp(each->name, name) == 0)
        return (builtin){.kit = each};
  for (const instrument *const *family = instrument_families; *family; family++)
    for (const instrument *each = *family; each->name; each++)
      if (strcmp(each->name, name) == 0)
        return (builtin){.instrument = each};
  return (builtin){0};
}

void builtin_visit(builtin_visitor *visit, void *data) {
  for (const kit_sound *const *kit = kits; *kit; kit++)
    for (const kit_sound *each = *kit; each->name; each++)
      visit(data, each->name);
  for (const instrument *const *family = instrument_families; *family; family++)
    for (const instrument *each = *family; each->name; each++)
      visit(data, each->name);
  for (int group = 0; group < ALIAS_GROUPS; group++)
    for (const char *const *other = aliases[group].others; *other; other++)
      visit(data, *other);
}

static void offer_name(void *search, const char *name) { nearest_offer(search, name); }

void builtin_offer_names(nearest *search) { builtin_visit(offer_name, search); }

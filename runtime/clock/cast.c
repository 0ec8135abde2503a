// Giving a voice to all that is audible in a lineup.
#include "runtime/clock/voice.h"

#include "runtime/value/heap.h"

static void add_voice(cast *made, const table *old, take *played, symbol name, int stream_number) {
  voice *kept = table_get(old, played);
  HEAP_PUSH(made->voices, made->count, kept ? kept : voice_new(played, name, stream_number));
}

static bool has_members(const voice *v, const member *members, size_t count) {
  for (size_t i = 0; count == v->member_count && i < count; i++)
    if (v->members[i].take != members[i].take)
      return false;
  return count == v->member_count;
}

static void add_ensemble(cast *made, const table *old, take *all, int stream_number,
                         member *members, size_t count) {
  voice *v = table_get(old, all);
  if (!v || !has_members(v, members, count)) {
    v = voice_new(all, NULL, stream_number);
    v->members = members;
    v->member_count = count;
  }
  HEAP_PUSH(made->voices, made->count, v);
}

static void cast_stream(cast *made, const lineup *in, int number, const table *old) {
  take *all = stream_all(&in->streams[number]);
  member *members = all ? heap_new_array(in->slot_count + 1, sizeof(member)) : NULL;
  size_t count = 0;
  bool has_solo = lineup_has_solo(in, number);
  for (size_t i = 0; i < in->slot_count; i++) {
    const slot *s = &in->slots[i];
    bool is_audible = s->stream == number && slot_is_audible(s, has_solo);
    take *playing = is_audible ? history_playing(s->history) : NULL;
    if (playing && all)
      members[count++] = (member){s->name, playing, rational_whole(0)};
    else if (playing)
      add_voice(made, old, playing, s->name, number);
  }
  if (all)
    add_ensemble(made, old, all, number, members, count);
}

cast cast_of(const lineup *in, cast old, bool with_bare) {
  table by_take = {0};
  for (size_t i = 0; i < old.count; i++)
    table_put(&by_take, old.voices[i]->take, old.voices[i]);
  cast made = {0};
  for (size_t i = 0; i < in->stream_count; i++)
    cast_stream(&made, in, (int)i, &by_take);
  if (with_bare && in->bare && !in->bare->failed)
    add_voice(&made, &by_take, in->bare, NULL, 0);
  return made;
}

cast cast_find_hoarders(cast all, size_t limit) {
  cast found = {0};
  size_t most = 0;
  for (size_t i = 0; i < all.count; i++)
    most = all.voices[i]->left_behind > most ? all.voices[i]->left_behind : most;
  bool must_go = limit && heap_live_bytes() > limit && most > limit / 4096;
  for (size_t i = 0; i < all.count; i++) {
    if (must_go && all.voices[i]->left_behind > most / 2)
      HEAP_PUSH(found.voices, found.count, all.voices[i]);
    all.voices[i]->left_behind = 0;
  }
  return found;
}

// Giving a voice to all that is audible in a lineup.
#include "runtime/scheduler/track.h"

#include "runtime/value/heap.h"

static void add_voice(track_list *made, const table *old, slot_version *played, symbol name,
                      int stream_number) {
  track *kept = table_get(old, played);
  HEAP_PUSH(made->tracks, made->count, kept ? kept : track_new(played, name, stream_number));
}

static bool has_members(const track *v, const member *members, size_t count) {
  for (size_t i = 0; count == v->member_count && i < count; i++)
    if (v->members[i].slot_version != members[i].slot_version)
      return false;
  return count == v->member_count;
}

static void add_ensemble(track_list *made, const table *old, slot_version *all, int stream_number,
                         member *members, size_t count) {
  track *v = table_get(old, all);
  if (!v || !has_members(v, members, count)) {
    v = track_new(all, NULL, stream_number);
    v->members = members;
    v->member_count = count;
  }
  HEAP_PUSH(made->tracks, made->count, v);
}

static void track_list_stream(track_list *made, const slot_table *in, int number,
                              const table *old) {
  slot_version *all = stream_all(&in->streams[number]);
  member *members = all ? heap_new_array(in->slot_count + 1, sizeof(member)) : NULL;
  size_t count = 0;
  bool has_solo = slot_table_has_solo(in, number);
  for (size_t i = 0; i < in->slot_count; i++) {
    const slot *s = &in->slots[i];
    bool is_audible = s->stream == number && slot_is_audible(s, has_solo);
    slot_version *playing = is_audible ? history_playing(s->history) : NULL;
    if (playing && all)
      members[count++] = (member){s->name, playing, rational_whole(0)};
    else if (playing)
      add_voice(made, old, playing, s->name, number);
  }
  if (all)
    add_ensemble(made, old, all, number, members, count);
}

track_list track_list_of(const slot_table *in, track_list old, bool with_bare) {
  table by_take = {0};
  for (size_t i = 0; i < old.count; i++)
    table_put(&by_take, old.tracks[i]->slot_version, old.tracks[i]);
  track_list made = {0};
  for (size_t i = 0; i < in->stream_count; i++)
    track_list_stream(&made, in, (int)i, &by_take);
  if (with_bare && in->bare && !in->bare->failed)
    add_voice(&made, &by_take, in->bare, NULL, 0);
  return made;
}

track_list track_list_find_hoarders(track_list all, size_t limit) {
  track_list found = {0};
  size_t most = 0;
  for (size_t i = 0; i < all.count; i++)
    most = all.tracks[i]->left_behind > most ? all.tracks[i]->left_behind : most;
  bool must_go = limit && heap_live_bytes() > limit && most > limit / 4096;
  for (size_t i = 0; i < all.count; i++) {
    if (must_go && all.tracks[i]->left_behind > most / 2)
      HEAP_PUSH(found.tracks, found.count, all.tracks[i]);
    all.tracks[i]->left_behind = 0;
  }
  return found;
}

// Adding and removing packs of samples.
//
// A pack is put together in a hidden work folder, and then renamed, so it appears whole or not at
// all. Only its recordings, read-me and licence are kept. Its manifest lists those files, and
// removing the pack deletes no others.
#include "devices/samples/packs.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "devices/samples/directory.h"
#include "platform/process.h"
#include "runtime/base/ascii.h"
#include "runtime/base/log.h"

enum { MAX_PACK_NAME_BYTES = 128, MAX_DEPTH = 6, COPY_BYTES = 1 << 16 };

static const char dirt_name[] = "dirt";
static const char dirt_url[] = "https://github.com/tidalcycles/Dirt-Samples.git";
static const char manifest_name[] = ".tidalc-pack", manifest_header[] = "tidalc pack 1\n";
static const char file_label[] = "file ";

bool is_in_dirt_samples(const char *sound) {
  static const char names[] =
      "808 808bd 808cy 808hc 808ht 808lc 808lt 808mc 808mt 808oh 808sd 909 ab ade ades2 ades3 "
      "ades4 alex alphabet amencutup armora arp arpy auto baa baa2 bass bass0 bass1 bass2 bass3 "
      "bassdm bassfoo battles bd bend bev bin birds birds3 bleep blip blue bottle breaks125 "
      "breaks152 breaks157 breaks165 breath bubble can casio cb cc chin circus clak click "
      "clubkick co coins control cosmicg cp cr crow d db diphone diphone2 dist dork2 dorkbot dr "
      "dr2 dr55 dr_few drum drumtraks e east electro1 em2 erk f feel feelfx fest fire flick fm "
      "foo future gab gabba gabbaloud gabbalouder glasstap glitch glitch2 gretsch gtr h hand "
      "hardcore hardkick haw hc hh hh27 hit hmm ho hoover house ht if ifdrums incoming "
      "industrial insect invaders jazz jungbass jungle juno jvbass kicklinn koy kurt latibro "
      "led less lighter linnhats lt made made2 mash mash2 metal miniyeah monsterb moog mouth "
      "mp3 msg mt mute newnotes noise noise2 notes num numbers oc odx off outdoor pad padlong "
      "pebbles perc peri pluck popkick print proc procshort psr rave rave2 ravemono realclaps "
      "reverbkick rm rs sax sd seawolf sequential sf sheffield short sid simplesine sitar sn "
      "space speakspell speech speechless speedupdown stab stomp subroc3d sugar sundance tabla "
      "tabla2 tablex tacscan tech techno tink tok toys trump ul ulgab uxay v voodoo wind wobble "
      "world xmas yeah ";
  size_t length = strlen(sound);
  for (const char *name = names; *name; name = strchr(name, ' ') + 1)
    if (strcspn(name, " ") == length && strncmp(name, sound, length) == 0)
      return true;
  return false;
}

bool packs_folder(char path[MAX_PATH_BYTES]) {
  char data[MAX_PATH_BYTES];
  return folder_of_user(USER_DATA, data) && path_join(path, data, "tidalc/packs");
}

strings packs_list(void) {
  strings packs = {0};
  char folder[MAX_PATH_BYTES], path[MAX_PATH_BYTES];
  if (!packs_folder(folder))
    return packs;
  strings names = strings_of_folder(folder);
  if (strings_contain(&names, dirt_name) && path_join(path, folder, dirt_name))
    strings_add(&packs, path);
  for (size_t i = 0; i < names.count; i++)
    if (strcmp(names.items[i], dirt_name) != 0 && path_join(path, folder, names.items[i]))
      strings_add(&packs, path);
  strings_free(&names);
  return packs;
}

// Logs errno's reason, and gives false.
static bool fail(const char *action, const char *path) {
  log_error("cannot %s %s: %s", action, path, strerror(errno));
  return false;
}

// ---- Collecting the files ----

typedef struct {
  const char *from, *to; // folders
  bool may_move;         // `from` is our own download
  FILE *manifest;
  size_t sample_count;
  char open_folders[MAX_DEPTH + 1][MAX_PATH_BYTES]; // real paths, to find loops of links
  char packs[MAX_PATH_BYTES];                       // its real path; it may lie inside `from`
} collection;

static bool copy_file(const char *from, const char *to) {
  FILE *in = fopen(from, "rb");
  if (!in)
    return fail("read", from);
  FILE *out = fopen(to, "wb");
  char bytes[COPY_BYTES];
  bool is_written = out != NULL;
  while (is_written && !feof(in) && !ferror(in)) {
    size_t count = fread(bytes, 1, sizeof bytes, in);
    is_written = fwrite(bytes, 1, count, out) == count;
  }
  bool is_read = !ferror(in);
  is_written = out && fclose(out) == 0 && is_written;
  bool succeeded = !is_read ? fail("read", from) : is_written || fail("write", to);
  fclose(in);
  return succeeded;
}

static bool is_credit(const char *name) {
  return ascii_starts_with(name, "readme") || ascii_starts_with(name, "licen") ||
         ascii_starts_with(name, "copying");
}

// `relative` starts with "./".
static bool collect_file(collection *c, const char *from, const char *relative) {
  char to[MAX_PATH_BYTES];
  if (!path_join(to, c->to, relative))
    return fail("copy", from);
  char *slash = strrchr(to, '/');
  *slash = '\0';
  if (!folder_create(to))
    return fail("create", to);
  *slash = '/';
  c->sample_count += is_sample_file_name(relative);
  fprintf(c->manifest, "%s%s\n", file_label, relative);
  return (c->may_move && rename(from, to) == 0) || copy_file(from, to);
}

static void ignore_name(void *data, const char *name) { (void)data, (void)name; }

static bool collect_folder(collection *c, const char *relative, int depth) {
  char path[MAX_PATH_BYTES], inner[MAX_PATH_BYTES], *real = c->open_folders[depth];
  if (!path_join(path, c->from, relative) || !file_real_path(path, real) ||
      !folder_visit(path, ignore_name, NULL))
    return fail("read", path);
  for (int above = 0; above < depth; above++)
    if (strcmp(c->open_folders[above], real) == 0 || strcmp(c->packs, real) == 0)
      return true;
  strings names = strings_of_folder(path);
  bool succeeded = true;
  for (size_t i = 0; succeeded && i < names.count; i++) {
    const char *name = names.items[i];
    if (strchr(name, '\n') || !path_join(inner, relative, name) || !path_join(path, c->from, inner))
      continue;
    file_kind kind = file_status_of(path).kind;
    if (kind == FILE_FOLDER && depth < MAX_DEPTH)
      succeeded = collect_folder(c, inner, depth + 1);
    else if (kind == FILE_ORDINARY && (is_sample_file_name(name) || is_credit(name)))
      succeeded = collect_file(c, path, inner);
  }
  strings_free(&names);
  return succeeded;
}

static bool collect(collection *c) {
  char manifest[MAX_PATH_BYTES];
  if (!folder_create(c->to) || !path_join(manifest, c->to, manifest_name) ||
      !(c->manifest = fopen(manifest, "w")))
    return fail("create", c->to);
  fputs(manifest_header, c->manifest);
  bool is_collected = collect_folder(c, ".", 0), is_written = !ferror(c->manifest);
  is_written = fclose(c->manifest) == 0 && is_written;
  return is_collected && (is_written || fail("write", manifest));
}

// ---- Adding ----

// No hook is run, no submodule is fetched, and a link in the repository becomes a plain file.
static bool download(const char *url, const char *folder) {
  const char *words[] = {"git",
                         "-c",
                         "core.hooksPath=/dev/null",
                         "-c",
                         "protocol.ext.allow=never",
                         "clone",
                         "--config=core.symlinks=false",
                         "--template=",
                         "--no-local",
                         "--depth=1",
                         log_has_colour(LOG_MESSAGE) ? "--progress" : "--quiet",
                         "--",
                         url,
                         folder,
                         NULL};
  log_notice("downloading %s", url);
  int status = process_run((char *const *)words);
  if (status < 0)
    log_error("cannot run git, which downloads packs: %s", strerror(errno));
  else if (status > 0)
    log_error("git could not download %s", url);
  return status == 0;
}

static bool is_bare_repository(const char *folder) {
  char path[MAX_PATH_BYTES];
  return path_join(path, folder, "HEAD") && file_exists(path) &&
         path_join(path, folder, "objects") && file_exists(path);
}

// The last part of a path or URL, without ".git". False if nothing is left.
static bool name_pack(const char *origin, char name[MAX_PACK_NAME_BYTES]) {
  size_t end = strlen(origin);
  while (end > 0 && origin[end - 1] == '/')
    end--;
  if (end >= strlen(".git") && ascii_starts_with(origin + end - strlen(".git"), ".git"))
    end -= strlen(".git");
  while (end > 0 && origin[end - 1] == '/')
    end--;
  size_t begin = end;
  while (begin > 0 && !strchr("/:", origin[begin - 1]))
    begin--;
  while (begin < end && strchr(".-", origin[begin]))
    begin++;
  snprintf(name, MAX_PACK_NAME_BYTES, "%.*s", (int)(end - begin), origin + begin);
  make_sound_name(name);
  return *name != '\0';
}

typedef struct {
  const char *packs, *prefix;
} leftover_search;

static void remove_leftover(void *data, const char *name) {
  const leftover_search *search = data;
  char path[MAX_PATH_BYTES];
  if (strncmp(name, search->prefix, strlen(search->prefix)) == 0 &&
      path_join(path, search->packs, name))
    file_remove_tree(path);
}

// Makes an empty work folder, and removes those that interrupted runs have left for this pack.
static bool make_work_folder(const char *packs, const char *name, char work[MAX_PATH_BYTES]) {
  char prefix[2 * MAX_PACK_NAME_BYTES], own[3 * MAX_PACK_NAME_BYTES];
  snprintf(prefix, sizeof prefix, ".adding %s ", name);
  folder_visit(packs, remove_leftover, &(leftover_search){packs, prefix});
  snprintf(own, sizeof own, "%s%d", prefix, process_own_id());
  return (path_join(work, packs, own) && folder_create(work)) || fail("create", work);
}

static bool build_pack(const char *origin, bool is_git, const char *packs, const char *work,
                       const char *pack) {
  char clone[MAX_PATH_BYTES], made[MAX_PATH_BYTES], manifest[MAX_PATH_BYTES];
  collection c = {is_git ? clone : origin, made, is_git};
  if (!path_join(clone, work, "clone") || !path_join(made, work, "pack") ||
      !path_join(manifest, made, manifest_name) || !file_real_path(packs, c.packs))
    return fail("create", work);
  if ((is_git && !download(origin, clone)) || !collect(&c))
    return false;
  if (c.sample_count == 0) {
    log_error("%s has no WAV, AIFF, FLAC, Ogg or MP3 files", origin);
    return false;
  }
  // The manifest is missing if another run has taken the work folder for a leftover.
  if (!file_exists(manifest) || rename(made, pack) != 0)
    return fail("create", pack);
  log_notice("added the pack %s, with %zu sample file%s; `tidalc sounds %s` lists its sounds",
             path_file_name(pack), c.sample_count, c.sample_count == 1 ? "" : "s",
             path_file_name(pack));
  return true;
}

bool pack_add(const char *origin) {
  char packs[MAX_PATH_BYTES], real[MAX_PATH_BYTES], pack[MAX_PATH_BYTES], work[MAX_PATH_BYTES];
  char name[MAX_PACK_NAME_BYTES];
  bool is_dirt = strcmp(origin, dirt_name) == 0;
  bool is_folder =
      !is_dirt && file_status_of(origin).kind == FILE_FOLDER && file_real_path(origin, real);
  bool is_url = !is_folder && strchr(origin, ':');
  if (!(is_dirt || is_folder || is_url) || !name_pack(is_folder ? real : origin, name)) {
    log_error("`%s` is not a folder of samples, a git URL or `dirt`", origin);
    return false;
  }
  if (!packs_folder(packs) || !folder_create(packs) || !path_join(pack, packs, name))
    return fail("create", "the folder of packs");
  if (file_exists(pack)) {
    log_error("there is already a pack called %s; `tidalc sounds remove %s` removes it", name,
              name);
    return false;
  }
  if (!make_work_folder(packs, name, work))
    return false;
  bool succeeded = build_pack(is_dirt ? dirt_url : origin, !is_folder || is_bare_repository(origin),
                              packs, work, pack);
  file_remove_tree(work);
  return succeeded;
}

// ---- Removing ----

// False if there is none, or if its format is unknown.
static bool read_manifest(const char *path, strings *files) {
  FILE *file = file_status_of(path).kind == FILE_ORDINARY ? fopen(path, "r") : NULL;
  if (!file)
    return false;
  char line[MAX_PATH_BYTES + sizeof file_label];
  bool is_known = fgets(line, sizeof line, file) && strcmp(line, manifest_header) == 0;
  while (is_known && !feof(file) && !ferror(file) && fgets(line, sizeof line, file)) {
    line[strcspn(line, "\n")] = '\0';
    if (ascii_starts_with(line, file_label))
      strings_add(files, line + strlen(file_label));
  }
  fclose(file);
  strings_sort(files);
  return is_known;
}

static bool is_real_folder(const char *path) {
  char real[MAX_PATH_BYTES];
  return file_status_of(path).kind == FILE_FOLDER && file_real_path(path, real) &&
         strcmp(path, real) == 0;
}

// It walks the folder and not the list, and follows no link, so it cannot leave the pack.
static bool remove_listed(const char *folder, const char *relative, const strings *files) {
  strings names = strings_of_folder(folder);
  char path[MAX_PATH_BYTES], inner[MAX_PATH_BYTES];
  bool succeeded = true;
  for (size_t i = 0; succeeded && i < names.count; i++) {
    if (!path_join(path, folder, names.items[i]) || !path_join(inner, relative, names.items[i]))
      continue;
    if (is_real_folder(path)) {
      succeeded = remove_listed(path, inner, files);
      remove(path); // only if it is empty
    } else if (strings_contain(files, inner)) {
      succeeded = remove(path) == 0 || fail("remove", path);
    }
  }
  strings_free(&names);
  return succeeded;
}

bool pack_remove(const char *name) {
  char packs[MAX_PATH_BYTES], real[MAX_PATH_BYTES], pack[MAX_PATH_BYTES], manifest[MAX_PATH_BYTES];
  if (!*name || *name == '.' || strchr(name, '/') || !packs_folder(packs) ||
      !file_real_path(packs, real) || !path_join(pack, real, name) || !file_exists(pack)) {
    log_error("there is no pack called %s; `tidalc sounds` shows each sound's pack", name);
    return false;
  }
  strings files = {0};
  bool is_ours = is_real_folder(pack) && path_join(manifest, pack, manifest_name) &&
                 read_manifest(manifest, &files);
  bool succeeded = is_ours && remove_listed(pack, ".", &files) &&
                   (remove(manifest) == 0 || fail("remove", manifest));
  strings_free(&files);
  if (!is_ours)
    log_error("%s was not made by this version's `tidalc sounds add`, so it is left alone", pack);
  else if (succeeded && remove(pack) != 0)
    log_notice("removed the pack %s, but kept the files that were added to %s later", name, pack);
  else if (succeeded)
    log_notice("removed the pack %s", name);
  return succeeded;
}

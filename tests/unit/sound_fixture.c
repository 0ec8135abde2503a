// Rendering and measuring, for the sound engine's tests.
#include "tests/unit/sound_fixture.h"

#include <ftw.h>
#include <limits.h>
#include <sndfile.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static strings directories;
static recording latest;
static size_t capacity;

const message *event_read(written_event *e, const char *text) {
  snprintf(e->text, sizeof e->text, "%s", text);
  message *m = &e->message;
  *m = (message){.delta = 1, .cps = 1, .is_onset = true, .fields = e->fields};
  char *rest = e->text, *end;
  for (char *key, *word;
       (key = strtok_r(rest, " ", &rest)) && (word = strtok_r(rest, " ", &rest));) {
    double number = strtod(word, &end);
    if (strcmp(key, "slot") == 0) {
      m->slot = word;
    } else if (strcmp(key, "at") == 0 || strcmp(key, "part") == 0) {
      m->time = m->part_time = number;
      m->is_onset = key[0] == 'a';
    } else {
      field_kind kind = *end || strcmp(key, "s") == 0 ? FIELD_STRING : FIELD_FLOAT;
      e->fields[m->count++] = (field){key, kind, number, word, strlen(word)};
    }
  }
  return m;
}

static void keep(void *unused, const block *outputs, int count) {
  (void)unused;
  if (latest.count + count > capacity) {
    capacity = 2 * capacity + RATE;
    if (!(latest.frames = reallocarray(latest.frames, capacity, sizeof *latest.frames)))
      abort();
  }
  for (int i = 0; i < 2 * count; i++)
    latest.frames[latest.count + i / 2][i % 2] = outputs[i % 2][i / 2];
  latest.count += count;
}

recording render(const char *format, ...) {
  char *score;
  va_list arguments;
  va_start(arguments, format);
  if (vasprintf(&score, format, arguments) < 0)
    abort();
  va_end(arguments);
  latest.count = 0;
  engine_settings settings = fixture_settings();
  output *offline = offline_engine_open(&settings, keep, NULL);
  written_event e;
  for (char *rest = score, *text; (text = strtok_r(rest, ";", &rest));)
    offline->type->send(offline, event_read(&e, text));
  offline->type->close(offline);
  free(score);
  return latest;
}

const strings *fixture_directories(void) {
  char name[] = "/tmp/tidalc-studio-XXXXXX";
  if (directories.count == 0 && !(mkdtemp(name) && strings_add(&directories, name)))
    abort();
  return &directories;
}

engine_settings fixture_settings(void) {
  static folder_source samples;
  if (!samples.base.list)
    folder_source_open(&samples, fixture_directories());
  return (engine_settings){RATE, 2, 2, &samples.base};
}

const char *fixture_path(const char *name) {
  static char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s", fixture_directories()->items[0], name);
  char *slash = strrchr(path, '/');
  *slash = '\0';
  mkdir(path, 0777);
  *slash = '/';
  return path;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk) {
  (void)about, (void)kind, (void)walk;
  return remove(path);
}

int fixture_close(void **unused) {
  (void)unused;
  return directories.count ? nftw(directories.items[0], remove_entry, 8, FTW_DEPTH | FTW_PHYS) : 0;
}

void fixture_add_sample(const char *name, int rate, int channels, int frames,
                        stereo (*wave)(int frame)) {
  int format = strcasestr(name, ".flac")  ? SF_FORMAT_FLAC | SF_FORMAT_PCM_24
               : strcasestr(name, ".ogg") ? SF_FORMAT_OGG | SF_FORMAT_VORBIS
               : strcasestr(name, ".aif") ? SF_FORMAT_AIFF | SF_FORMAT_PCM_24
                                          : SF_FORMAT_WAV | SF_FORMAT_FLOAT;
  SNDFILE *file = sf_open(fixture_path(name), SFM_WRITE,
                          &(SF_INFO){.samplerate = rate, .channels = channels, .format = format});
  double *values = calloc((size_t)frames * channels, sizeof *values);
  if (!file || !values)
    abort();
  for (int i = 0; i < frames * channels; i++)
    values[i] = wave(i / channels)[i % channels > 0];
  sf_writef_double(file, values, frames);
  sf_close(file);
  free(values);
}

stereo fixture_flat(int frame) { return both(frame >= 0); }
stereo fixture_tone(int frame) { return both(sin(TAU * 1000 * frame / RATE)); }
static stereo rising(int frame) { return both((double)frame / RATE); }
static stereo tick(int frame) { return both(frame == 0); }

int fixture_open(void **unused) {
  (void)unused;
  fixture_add_sample("flat/0.wav", RATE, 1, RATE, fixture_flat);
  fixture_add_sample("ramp/0.wav", RATE, 1, RATE, rising);
  fixture_add_sample("tone/0.wav", RATE, 1, RATE, fixture_tone);
  fixture_add_sample("tick/0.wav", RATE, 1, RATE / 100, tick);
  return 0;
}

static size_t frame_at(double seconds) { return (size_t)llround(seconds * RATE); }

double peak(recording r, double from, double to) {
  double highest = 0;
  for (size_t i = frame_at(from); i < frame_at(to) && i < r.count; i++) {
    if (isnan(at(r, i, LEFT) + at(r, i, RIGHT)))
      return NAN;
    highest = greater(highest, greater(fabs(at(r, i, LEFT)), fabs(at(r, i, RIGHT))));
  }
  return highest;
}

double loudness(recording r, double from, double to) {
  double power = 0;
  for (size_t i = frame_at(from); i < frame_at(to); i++)
    power += at(r, i, LEFT) * at(r, i, LEFT);
  return sqrt(power / ((to - from) * RATE));
}

double strength(recording r, double hertz, double from, double to) {
  size_t first = frame_at(from), count = frame_at(to) - first;
  double real = 0, imaginary = 0;
  for (size_t i = 0; i < count; i++) {
    double x = at(r, first + i, LEFT) * (1 - cos(TAU * (double)i / (double)count));
    real += x * cos(TAU * hertz * (double)i / RATE);
    imaginary += x * sin(TAU * hertz * (double)i / RATE);
  }
  return 2 * hypot(real, imaginary) / (double)count;
}

double pitch(recording r, double from, double to) {
  double first = 0, last = 0, periods = -1;
  for (size_t i = frame_at(from); i < frame_at(to); i++) {
    double a = at(r, i, LEFT), b = at(r, i + 1, LEFT);
    if (a < 0 && b >= 0) {
      last = (double)i + a / (a - b);
      first = ++periods == 0 ? last : first;
    }
  }
  return periods * RATE / (last - first);
}

static bool sounds_at(recording r, size_t frame) {
  return fabs(at(r, frame, LEFT)) + fabs(at(r, frame, RIGHT)) > 1e-9;
}

size_t onset(recording r) {
  size_t frame = 0;
  while (frame < r.count && !sounds_at(r, frame))
    frame++;
  return frame;
}

size_t ending(recording r) {
  size_t frame = r.count;
  while (frame > 0 && !sounds_at(r, frame - 1))
    frame--;
  return frame;
}

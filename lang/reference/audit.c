// Checking the whole library: every type, every body, and that its parts fit together.
#include "lang/reference/audit.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "lang/compile/instances.h"
#include "lang/library/index.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static type *opened(const scheme *general) {
  type **fresh = type_fresh_variables(general->variables.count, 2);
  return type_replace(general->type, general->variables.count, general->variables.items, fresh);
}

static void audit_instances(const binding *method) {
  const char *stem = string_format("%s'", method->detail);
  const library_entry *entries = NULL;
  size_t found = 0;
  for (size_t i = 0, count = library_entries(&entries); i < count; i++) {
    const char *name = entries[i].name;
    if (strncmp(name, stem, strlen(stem)) != 0 || name[strlen(stem)] < 'A' ||
        name[strlen(stem)] > 'Z')
      continue;
    found++;
    if (!type_fits(library_binding(name)->scheme->type, opened(method->scheme)))
      guard_fail_at(entries[i].text, NULL, "the type of `%s` does not fit that of `%s`", name,
                    method->name);
  }
  if (found == 0)
    guard_fail_at(method->place, NULL, "`%s` has no instance", method->name);
}

static void audit_entry(void *data) {
  const library_entry *entry = data;
  if ((entry->is_type ? library_entry_of_type : library_entry_of_value)(entry->name) != entry)
    guard_fail_at(entry->text, NULL, "the library defines `%s` again later", entry->name);
  if (entry->is_type) {
    library_type(entry->name);
    return;
  }
  binding *named = library_require(entry->name);
  if (named->kind == BINDING_DEFINITION)
    library_check(named);
  else if (named->kind == BINDING_OVERLOADED)
    audit_instances(named);
  else if (named->kind == BINDING_PRIMITIVE)
    instances_need(&(instances){0}, named, named->scheme->variables.items, named->place);
}

bool library_audit(void) {
  const library_entry *entries = NULL;
  bool good = true;
  for (size_t i = 0, count = library_entries(&entries); i < count; i++) {
    failure failed;
    if (!guard_run(NULL, audit_entry, (void *)&entries[i], &failed)) {
      failed.place = failed.place.source ? failed.place : entries[i].text;
      failure_report(&failed);
      good = false;
    }
  }
  return good;
}

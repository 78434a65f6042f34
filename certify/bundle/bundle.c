/* `kaisar bundle`: all that an auditor needs, in one folder. Nothing in it depends on the time, the
   machine, the folders that the certificates were in or the order in which they were given. */
#include "certify/bundle/bundle.h"

#include "certify/bundle/folder.h"
#include "certify/embedded/embedded.h"
#include "certify/output.h"
#include "certify/report/page.h"
#include "certify/terminal.h"
#include "support/escape.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 80 };

typedef struct {
  Accepted certificate;
  const char *name; /* in the bundle, without an extension */
} Member;

typedef struct {
  Arena *arena;
  Member *members;
  size_t count;
  Files files;
} Bundle;

/* A name that make, the shell and every file system take as it is. */
static const char *plain_name(Arena *arena, const char *file) {
  Text name = {0};
  bool gap = false;
  for (const char *at = path_with_extension(arena, file, ""); *at && name.length < LONGEST_NAME;
       at++) {
    const bool plain = isalnum((unsigned char)*at) || (name.length > 0 && strchr("._-", *at));
    if (plain) text_format(&name, "%s%c", gap ? "_" : "", *at);
    gap = !plain && name.length > 0;
  }
  if (name.length == 0) text_add(&name, "certificate");
  return text_finish(&name, arena);
}

static int compare_members(const void *first, const void *second) {
  const Member *a = first;
  const Member *b = second;
  const int by_name = strcmp(a->name, b->name);
  return by_name ? by_name : strcmp(a->certificate.sha256, b->certificate.sha256);
}

/* Sorts the members, and keeps one of each that was given twice. */
static void sort_members(Bundle *bundle) {
  Member *members = bundle->members;
  qsort(members, bundle->count, sizeof *members, compare_members);
  size_t kept = 0;
  for (size_t i = 0; i < bundle->count; i++) {
    if (kept > 0 && compare_members(&members[kept - 1], &members[i]) == 0)
      text_release(&members[i].certificate.bytes);
    else
      members[kept++] = members[i];
  }
  bundle->count = kept;
}

/* Some file systems do not tell upper from lower case. */
static bool is_taken(const Member *members, size_t count, const char *name) {
  for (size_t i = 0; i < count; i++)
    if (strcasecmp(members[i].name, name) == 0) return true;
  return false;
}

/* Of names that clash, all but the first get a number. */
static void separate_names(Bundle *bundle) {
  Member *members = bundle->members;
  for (size_t i = 0; i < bundle->count; i++) {
    if (!is_taken(members, i, members[i].name)) continue;
    const char *name = members[i].name;
    for (size_t number = 2; is_taken(members, bundle->count, name); number++)
      name = arena_format(bundle->arena, "%s-%zu", members[i].name, number);
    members[i].name = name;
  }
}

/* The Text stays where it is until the next file is added. */
static Text *add_file(Bundle *bundle, const char *path) {
  ARENA_PUSH(bundle->arena, bundle->files, (File){.path = path});
  return &bundle->files.items[bundle->files.count - 1].bytes;
}

/* The certificate's bytes move to the bundle's files. */
static void add_member(Bundle *bundle, Member *member) {
  Arena *arena = bundle->arena;
  Accepted *certificate = &member->certificate;
  certificate->name = arena_format(arena, "%s.kcert", member->name);
  *add_file(bundle, arena_format(arena, "reports/%s.html", member->name)) = page_of(certificate);
  Text *claims = add_file(bundle, arena_format(arena, "claims/%s.claims", member->name));
  for (size_t i = 0; i < certificate->claims.count; i++)
    text_format(claims, "%s%s", i > 0 ? "\n" : "", certificate->claims.items[i].printed);
  *add_file(bundle, arena_format(arena, "certificates/%s", certificate->name)) = certificate->bytes;
  certificate->bytes = (Text){0};
}

/* Adds the verifier, the specification and the licence. Returns the list of C files. */
static const char *add_sources(Bundle *bundle) {
  Text sources = {0};
  for (const EmbeddedFile *file = EMBEDDED_FILES; file->path; file++) {
    if (strstr(file->path, "/assets/")) continue;
    text_add(add_file(bundle, file->path), file->text);
    const char *extension = strrchr(file->path, '.');
    if (extension && strcmp(extension, ".c") == 0) text_format(&sources, "\\\n  %s ", file->path);
  }
  return text_finish(&sources, bundle->arena);
}

static void add_instructions(Bundle *bundle, const char *sources) {
  Text names = {0};
  Text rows = {0};
  for (size_t i = 0; i < bundle->count; i++) {
    const Member *member = &bundle->members[i];
    text_format(&names, "\\\n  %s ", member->name);
    text_format(&rows, "| `%s` | %zu | `%s` |\n", member->name, member->certificate.claims.count,
                member->certificate.sha256);
  }
  const Slot slots[] = {{"names", text_finish(&names, bundle->arena)},
                        {"certificates", text_finish(&rows, bundle->arena)},
                        {"sources", sources},
                        {"version", KAISAR_VERSION},
                        {NULL, NULL}};
  embedded_fill(add_file(bundle, "README.md"), "certify/bundle/assets/README.md", slots);
  embedded_fill(add_file(bundle, "Makefile"), "certify/bundle/assets/Makefile", slots);
}

/* They are written last, so a bundle that was cut short fails its check. */
static void add_checksums(Bundle *bundle) {
  Text *checksums = add_file(bundle, "SHA256SUMS");
  for (size_t i = 0; i + 1 < bundle->files.count; i++) {
    const File *file = &bundle->files.items[i];
    text_format(checksums, "%s  %s\n", sha256_of(bundle->arena, &file->bytes), file->path);
  }
}

static ExitStatus publish(Bundle *bundle, const char *folder) {
  sort_members(bundle);
  separate_names(bundle);
  for (size_t i = 0; i < bundle->count; i++) add_member(bundle, &bundle->members[i]);
  add_instructions(bundle, add_sources(bundle));
  add_checksums(bundle);
  if (!folder_fill(folder, &bundle->files)) return EXIT_TROUBLE;
  Text line = {0};
  text_add(&line, "wrote ");
  text_add_escaped(&line, ESCAPE_LINE, folder);
  text_format(&line, " with %zu certificate%s; `make check` there checks it\n", bundle->count,
              bundle->count == 1 ? "" : "s");
  text_send(&line, stdout);
  return EXIT_PROVED;
}

/* Goes on after a failure, so that one run names every bad certificate. */
static ExitStatus load_members(Bundle *bundle, const Words *paths) {
  ExitStatus worst = EXIT_PROVED;
  bundle->members = arena_allocate(bundle->arena, paths->count, sizeof *bundle->members);
  for (size_t i = 0; i < paths->count; i++) {
    Member member;
    const ExitStatus status = accepted_load(&member.certificate, bundle->arena, paths->items[i]);
    member.name = plain_name(bundle->arena, member.certificate.name);
    bundle->members[bundle->count++] = member;
    if (status > worst) worst = status;
  }
  return worst;
}

ExitStatus command_bundle(Pool *pool, const Options *options) {
  if (!options->output || strcmp(options->output, "-") == 0) {
    complain("`kaisar bundle` needs -o and the folder to write; see `kaisar --help`");
    return EXIT_TROUBLE;
  }
  if (!folder_is_free(options->output)) return EXIT_TROUBLE;
  Bundle bundle = {.arena = pool_arena(pool)};
  ExitStatus status = load_members(&bundle, &options->operands);
  if (status == EXIT_PROVED) status = publish(&bundle, options->output);
  for (size_t i = 0; i < bundle.count; i++) text_release(&bundle.members[i].certificate.bytes);
  for (size_t i = 0; i < bundle.files.count; i++) text_release(&bundle.files.items[i].bytes);
  return status;
}

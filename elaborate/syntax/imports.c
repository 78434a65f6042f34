/* Following imports, and finding the entry that each separate proof names. */
#include "syntax/imports.h"

#include "syntax/decode.h"
#include "syntax/suggest.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
  dev_t device;
  ino_t inode;
  const char *path;
  bool is_open; /* it is still being read, so that importing it closes a cycle */
  Contents contents;
} File;

typedef VECTOR(File *) Files;

/* Each file is read once, however many paths lead to it. */
typedef struct {
  Arena *arena;
  Files files;
  unsigned depth;
} Importer;

/* One file, while its items are gone through. */
typedef struct {
  Importer *importer;
  Contents contents;
  Files imports;
  Diagnostic import_fault; /* the first */
} Gathering;

static Contents read_contents(Importer *importer, const Source *source);

static const char *after_directory(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

const char *member_name(Arena *arena, const Member *member) {
  const Item *item = member->proof ? member->proof : member->model;
  if (item->name.text) return item->name.text;
  const char *file = after_directory(item->start.source->path);
  const char *extension = strrchr(file, '.');
  return arena_string(arena, file,
                      extension && extension > file ? (size_t)(extension - file) : strlen(file));
}

static File *add_file(Importer *importer, const char *path, const struct stat *status) {
  File *file = ARENA_NEW(importer->arena, File);
  *file = (File){status->st_dev, status->st_ino, path, .is_open = true};
  ARENA_PUSH(importer->arena, importer->files, file);
  return file;
}

static const char *describe_cycle(const Importer *importer, size_t first) {
  Text text = {0};
  text_add(&text, "the imports form a cycle: ");
  for (size_t i = first; i < importer->files.count; i++)
    if (importer->files.items[i]->is_open)
      text_format(&text, "%s -> ", after_directory(importer->files.items[i]->path));
  text_add(&text, after_directory(importer->files.items[first]->path));
  return text_finish(&text, importer->arena);
}

static File *read_file(Importer *importer, const char *path, const struct stat *status,
                       const char **fault) {
  Text bytes = {0};
  *fault = decode_load(importer->arena, &bytes, strcmp(path, "-") == 0 ? "./-" : path);
  const Source *source =
      *fault ? NULL
             : decode_source(importer->arena, path, text_string(&bytes), bytes.length, fault);
  text_release(&bytes);
  if (*fault) return NULL;
  File *file = add_file(importer, path, status);
  importer->depth++;
  file->contents = read_contents(importer, source);
  importer->depth--;
  file->is_open = false;
  return file;
}

/* NULL if the file cannot be imported; then `*fault` says why. */
static File *import_file(Importer *importer, const char *path, const char **fault) {
  struct stat status;
  if (stat(path, &status) != 0) {
    *fault = strerror(errno);
    return NULL;
  }
  for (size_t i = 0; i < importer->files.count; i++) {
    File *file = importer->files.items[i];
    if (file->device != status.st_dev || file->inode != status.st_ino) continue;
    if (!file->is_open) return file;
    *fault = describe_cycle(importer, i);
    return NULL;
  }
  if (!S_ISREG(status.st_mode))
    *fault = "it is not a regular file";
  else if (importer->depth == MAX_IMPORT_DEPTH)
    *fault = arena_format(importer->arena, "imports are nested beyond the limit of %d",
                          MAX_IMPORT_DEPTH);
  else
    return read_file(importer, path, &status, fault);
  return NULL;
}

static void add_import_fault(Gathering *gathering, Diagnostic fault) {
  Diagnostics *faults = &gathering->contents.faults;
  for (size_t i = 0; i < faults->count; i++)
    if (faults->items[i].message == fault.message) return;
  ARENA_PUSH(gathering->importer->arena, *faults, fault);
  if (!gathering->import_fault.message) gathering->import_fault = fault;
}

static void read_import(Gathering *gathering, const Item *item) {
  Arena *arena = gathering->importer->arena;
  const char *here = item->start.source->path;
  const int directory = *item->name.text == '/' ? 0 : (int)(after_directory(here) - here);
  const char *path = arena_format(arena, "%.*s%s", directory, here, item->name.text);
  const char *fault = NULL;
  File *file = import_file(gathering->importer, path, &fault);
  if (!file) {
    const char *message = arena_format(arena, "cannot import `%s`: %s", path, fault);
    add_import_fault(gathering, (Diagnostic){item->name.position, message, NULL});
    return;
  }
  for (size_t i = 0; i < gathering->imports.count; i++)
    if (gathering->imports.items[i] == file) return;
  ARENA_PUSH(arena, gathering->imports, file);
  for (size_t i = 0; i < file->contents.faults.count; i++)
    add_import_fault(gathering, file->contents.faults.items[i]);
}

static const char *why_unknown(const Gathering *gathering, const char *name) {
  Arena *arena = gathering->importer->arena;
  if (gathering->import_fault.message)
    return arena_format(arena, "no entry is called \"%s\", as an import failed", name);
  if (gathering->imports.count == 0)
    return arena_format(arena, "no entry is called \"%s\"; is an `Import` missing?", name);
  Suggestion suggestion = {.typed = name};
  const char *completion = NULL;
  for (size_t i = 0; i < gathering->imports.count; i++) {
    const Contents *contents = &gathering->imports.items[i]->contents;
    for (size_t j = 0; j < contents->members.count; j++) {
      const char *offered = member_name(arena, &contents->members.items[j]);
      suggest_offer(&suggestion, offered);
      if (!completion && strcmp(after_directory(offered), name) == 0) completion = offered;
    }
  }
  if (completion) suggestion.nearest = completion;
  return arena_format(arena, "no imported entry is called \"%s\"%s", name,
                      suggest_ending(arena, &suggestion));
}

static Member find_imported(const Gathering *gathering, const Item *proof) {
  Arena *arena = gathering->importer->arena;
  Member member = {.proof = proof, .fault.position = proof->name.position};
  for (size_t i = 0; i < gathering->imports.count; i++) {
    const Contents *contents = &gathering->imports.items[i]->contents;
    for (size_t j = 0; j < contents->members.count; j++) {
      const Item *model = contents->members.items[j].model;
      if (!model || model == member.model ||
          strcmp(member_name(arena, &contents->members.items[j]), proof->name.text) != 0)
        continue;
      if (member.model)
        member.fault.message =
            arena_format(arena, "two imported entries have this name, at %s:%u and %s:%u",
                         member.model->start.source->path, member.model->start.line,
                         model->start.source->path, model->start.line);
      member.model = model;
    }
  }
  if (!member.model) member.fault.message = why_unknown(gathering, proof->name.text);
  return member;
}

/* A separate proof may also be for an earlier entry of the file itself. */
static void read_proof(Gathering *gathering, const Item *proof) {
  Contents *contents = &gathering->contents;
  for (size_t i = contents->members.count; i-- > 0;) {
    Member *member = &contents->members.items[i];
    if (member->proof || member->model->proof || !member->model->name.text ||
        strcmp(member->model->name.text, proof->name.text) != 0)
      continue;
    member->proof = proof;
    return;
  }
  const Member member = find_imported(gathering, proof);
  ARENA_PUSH(gathering->importer->arena, contents->members, member);
}

static Contents read_contents(Importer *importer, const Source *source) {
  const Outline outline = outline_parse(importer->arena, source);
  Gathering gathering = {.importer = importer, .contents.faults = outline.faults};
  for (size_t i = 0; i < outline.items.count; i++)
    if (outline.items.items[i].kind == ITEM_IMPORT)
      read_import(&gathering, &outline.items.items[i]);
  for (size_t i = 0; i < outline.items.count; i++) {
    const Item *item = &outline.items.items[i];
    if (item->kind == ITEM_PROOF) read_proof(&gathering, item);
    if (item->kind == ITEM_ENTRY)
      ARENA_PUSH(importer->arena, gathering.contents.members, (Member){.model = item});
  }
  return gathering.contents;
}

Contents contents_read(Arena *arena, const Source *source) {
  Importer importer = {.arena = arena};
  struct stat status;
  if (stat(source->path, &status) == 0) add_file(&importer, source->path, &status);
  return read_contents(&importer, source);
}

/* Reading a file into its entries: each gets a name of its own, a theorem and a proof. */
#include "syntax/archive.h"

#include "syntax/decode.h"
#include "syntax/imports.h"
#include "syntax/steps.h"

#include <string.h>

enum { MAX_ENTRY_NAME = 1000 };

/* NULL, or why a certificate cannot hold the name. */
static const char *name_fault(Arena *arena, const char *name) {
  const size_t length = strlen(name);
  if (length == 0) return "an entry's name must not be empty";
  if (length > MAX_ENTRY_NAME)
    return arena_format(arena, "this name is longer than the limit of %d bytes", MAX_ENTRY_NAME);
  for (size_t at = 0, size; at < length; at += size) {
    uint32_t character;
    size = decode_utf8(name + at, length - at, &character);
    if (size == 0) return "the file's name is not UTF-8, so the entry needs a header with a name";
    if ((character < ' ' && !strchr("\t\n\r", (int)character)) || character == 0xfffe ||
        character == 0xffff)
      return arena_format(arena, "an entry's name cannot hold the character U+%04X", character);
  }
  return NULL;
}

static void add_error(Arena *arena, Entry *entry, Diagnostic fault) {
  if (fault.message) entry_fault(arena, entry, ENTRY_ERROR, fault);
}

/* An entry whose name is unfit or taken is an error, and is listed under its line. */
static void name_entry(Arena *arena, Entry *entry, const Member *member, SymbolTable *names) {
  const Item *item = member->proof ? member->proof : member->model;
  Symbol *symbol = ARENA_NEW(arena, Symbol);
  symbol->name = (Name){member_name(arena, member), item->start};
  const Position position = item->name.text ? item->name.position : item->start;
  const char *fault = name_fault(arena, symbol->name.text);
  const Symbol *holder = fault ? NULL : symbol_add(names, symbol);
  if (holder)
    fault = arena_format(arena, "the entry on line %u already has this name",
                         holder->name.position.line);
  if (fault) {
    const bool has_room = holder && strlen(holder->name.text) < MAX_ENTRY_NAME / 2;
    const char *stem = has_room ? holder->name.text : "entry";
    symbol->name.text = arena_format(arena, "%s (line %u)", stem, position.line);
    for (unsigned i = 0; symbol_add(names, symbol); i++)
      symbol->name.text =
          arena_format(arena, "%s (line %u:%u)", stem, position.line, position.column + i);
    if (item->name.text || !item->fault.message)
      add_error(arena, entry, (Diagnostic){position, fault, NULL});
  }
  entry->name = symbol->name.text;
}

static void resolve_entry(Pool *pool, Entry *entry, const Member *member) {
  const Item *model = member->model;
  const Item *prover = member->proof ? member->proof : model;
  Resolver resolver = resolver_start(pool, entry, &model->symbols, &model->shared.symbols);
  entry->theorem = resolve_theorem(&resolver, model->problem);
  if (prover != model) resolver_extend(&resolver, &prover->shared.symbols);
  if (prover->proof && entry->state != ENTRY_UNSUPPORTED)
    entry->proof = parse_proof(*prover->proof, &resolver);
  resolver_release(&resolver);
}

static void add_item_faults(Arena *arena, Entry *entry, const Item *item) {
  if (!item) return;
  const Diagnostic *shared = &item->shared.fault;
  if (shared->message)
    add_error(arena, entry,
              (Diagnostic){item->start,
                           arena_format(arena, "the shared definitions have a fault, on line %u",
                                        shared->position.line),
                           NULL});
  add_error(arena, entry, item->fault);
}

static Entry read_entry(Pool *pool, const Member *member, SymbolTable *names) {
  Arena *arena = pool_arena(pool);
  const Item *item = member->proof ? member->proof : member->model;
  Entry entry = {.position = item->start, .excerpt_start = item->start};
  entry.excerpt = arena_string(arena, item->text, item->length);
  if (member->model && member->model->problem) entry.position = member->model->problem_start;
  name_entry(arena, &entry, member, names);
  add_error(arena, &entry, member->fault);
  add_item_faults(arena, &entry, member->model);
  add_item_faults(arena, &entry, member->proof);
  if (entry.state == ENTRY_READY && member->model) resolve_entry(pool, &entry, member);
  if (entry.state != ENTRY_READY) {
    entry.theorem = NULL;
    entry.proof = NULL;
  }
  return entry;
}

static Archive refuse_file(Arena *arena, const Source *source, const char *message) {
  Archive archive = {0};
  ARENA_PUSH(arena, archive.faults, (Diagnostic){{source, 0, 0}, message, NULL});
  return archive;
}

Archive archive_parse(Pool *pool, const char *path, const char *bytes, size_t length) {
  Arena *arena = pool_arena(pool);
  const char *fault;
  const Source *source = decode_source(arena, path, bytes, length, &fault);
  if (fault) return refuse_file(arena, source, fault);
  const Contents contents = contents_read(arena, source);
  if (contents.members.count + contents.faults.count == 0)
    return refuse_file(arena, source, "this file has no entry and no `Proof \"name\"` block");

  Archive archive = {.faults = contents.faults};
  SymbolTable names = {0};
  for (size_t i = 0; i < contents.members.count; i++) {
    const Entry entry = read_entry(pool, &contents.members.items[i], &names);
    ARENA_PUSH(arena, archive.entries, entry);
  }
  map_release(&names);
  return archive;
}

Archive archive_read(Pool *pool, const char *path) {
  Arena *arena = pool_arena(pool);
  const char *shown = strcmp(path, "-") == 0 ? "stdin" : path;
  Text bytes = {0};
  const char *fault = decode_load(arena, &bytes, path);
  Archive archive = archive_parse(pool, shown, text_string(&bytes), fault ? 0 : bytes.length);
  text_release(&bytes);
  if (fault)
    archive.faults.items[0].message = arena_format(arena, "cannot read the file: %s", fault);
  return archive;
}

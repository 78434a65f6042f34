/* Driving libxml2's SAX parser. A rejection must not jump out through the library, so each of its
   calls to us is an attempt of its own, and after one has failed no other is made. */
#include "xml.h"

#include "attribute.h"
#include "input.h"

#include <string.h>

#include <libxml/SAX2.h>
#include <libxml/chvalid.h>
#include <libxml/parser.h>

static const Events *events;
static xmlParserCtxtPtr parser;
static bool failed, exhausted;
static int line;

/* What has been read since the last event. The library holds a whole tag in memory, and compares
   each attribute in it with every other. */
static size_t tag_bytes, tag_equals;

int xml_line(void) {
  return line;
}

static void guarded(void (*action)(void *), void *argument) {
  if (failed) return;
  if (parser) line = xmlSAX2GetLineNumber(parser);
  failed = !attempt(action, argument);
}

static void count_event(void) {
  spend(50);
  tag_bytes = tag_equals = 0;
}

typedef struct {
  char *bytes;
  size_t length;
} Bytes;

static void fill(void *argument) {
  Bytes *buffer = argument;
  buffer->length = input_read(buffer->bytes, buffer->length);
  exhausted = buffer->length == 0;
  spend(buffer->length);
  /* The library would take it for the end of the document. */
  REQUIRE(!memchr(buffer->bytes, '\0', buffer->length), "the document must have no zero byte");
  tag_bytes += buffer->length;
  for (size_t i = 0; i < buffer->length; i++) tag_equals += buffer->bytes[i] == '=';
  LIMIT(tag_bytes, MAX_TAG_BYTES, "bytes in a tag, a comment or white space outside the root");
  LIMIT(tag_equals, MAX_TAG_EQUALS, "signs '=' in a tag or a comment");
}

/* To fail here is also how the library is stopped. */
static int on_read(void *context, char *bytes, int size) {
  (void)context;
  Bytes buffer = {bytes, (size_t)size};
  guarded(fill, &buffer);
  return failed ? -1 : (int)buffer.length;
}

typedef struct {
  const char *name;
  bool has_namespace;
  const xmlChar **attributes;
  int count;
} Element;

static void start(void *argument) {
  const Element *element = argument;
  count_event();
  REQUIRE(!parser->input->buf->encoder, "the document must be in UTF-8");
  REQUIRE(!element->has_namespace, "an element must have no namespace");
  attributes_begin(element->attributes, (size_t)element->count);
  events->start(element->name);
  attributes_end();
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int declared, const xmlChar **declarations, int count, int defaulted,
                     const xmlChar **attributes) {
  (void)context, (void)uri, (void)declarations, (void)defaulted;
  guarded(start, &(Element){(const char *)name, prefix || declared, attributes, count});
}

static void end(void *unused) {
  (void)unused;
  count_event();
  events->end();
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  (void)name, (void)prefix, (void)uri;
  guarded(end, context);
}

static void text(void *blank) {
  count_event();
  if (!*(bool *)blank) events->text();
}

static void on_text(void *context, const xmlChar *bytes, int length) {
  (void)context;
  bool blank = true;
  for (int i = 0; i < length && blank; i++) blank = xmlIsBlank_ch(bytes[i]);
  guarded(text, &blank);
}

static void on_section(void *context, const xmlChar *bytes, int length) {
  (void)context, (void)bytes, (void)length;
  guarded(text, &(bool){false});
}

static void on_comment(void *context, const xmlChar *bytes) {
  (void)context, (void)bytes;
  guarded(text, &(bool){true});
}

static void forbid(void *what) {
  reject("the document must have no %s", (const char *)what);
}

/* This comes before any declaration is read, so there is never an entity to expand or fetch. */
static void on_doctype(void *context, const xmlChar *name, const xmlChar *id, const xmlChar *uri) {
  (void)context, (void)name, (void)id, (void)uri;
  guarded(forbid, "document type declaration");
  xmlStopParser(parser);
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *data) {
  (void)context, (void)target, (void)data;
  guarded(forbid, "processing instruction");
}

static void complain(void *argument) {
  const xmlError *error = argument;
  REQUIRE(error->code != XML_ERR_NO_MEMORY && error->message, OUT_OF_MEMORY);
  reject("the XML is malformed: %.*s", (int)strcspn(error->message, "\n"), error->message);
}

/* Warnings too. Later versions of the library pass a pointer to const. */
static void on_error(void *context, xmlErrorPtr error) {
  (void)context;
  guarded(complain, (void *)error);
}

static void finish(void *unused) {
  (void)unused;
  REQUIRE(parser && parser->wellFormed && exhausted, OUT_OF_MEMORY);
}

bool xml_read(FILE *file, const Events *handlers) {
  xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC,
                       .startElementNs = on_start,
                       .endElementNs = on_end,
                       .characters = on_text,
                       .ignorableWhitespace = on_text,
                       .cdataBlock = on_section,
                       .comment = on_comment,
                       .internalSubset = on_doctype,
                       .processingInstruction = on_instruction};
  events = handlers;
  failed = exhausted = false;
  tag_bytes = tag_equals = 0;
  line = 1;
  input_begin(file);
  xmlSetStructuredErrorFunc(NULL, (xmlStructuredErrorFunc)on_error);
  parser = xmlCreateIOParserCtxt(&sax, NULL, on_read, NULL, NULL, XML_CHAR_ENCODING_NONE);
  if (parser) {
    /* Without NOENT, `&amp;` in an attribute would reach us as `&#38;`. */
    xmlCtxtUseOptions(parser, XML_PARSE_NOENT | XML_PARSE_NONET);
    xmlParseDocument(parser);
  }
  guarded(finish, NULL);
  xmlFreeParserCtxt(parser);
  parser = NULL;
  input_release();
  return !failed;
}

/* Driving libxml2's SAX parser. */
#include "verifier.h"

#include <libxml/SAX2.h>
#include <libxml/chvalid.h>

static const Events *events;
static xmlParserCtxtPtr parser;
static bool exhausted;
static int line;

/* What has been read since the last event. The library holds a whole tag in memory, and compares
   each attribute in it with every other. */
static size_t tag_bytes, tag_equals;

/* A rejection must not jump out through the library. So each function that the library calls starts
   with this, and returns the given value if it rejects, or if another has. */
static jmp_buf handler;
#define CALLED_BACK(...)                                                                           \
  if (rejection.reason[0]) return __VA_ARGS__;                                                     \
  if (parser) line = xmlSAX2GetLineNumber(parser);                                                 \
  if (setjmp(handler)) return __VA_ARGS__

int xml_line(void) {
  return line;
}

/* To fail here is also how the library is stopped. */
static int on_read(void *context, char *bytes, int size) {
  (void)context;
  CALLED_BACK(-1);
  const size_t length = input_read(bytes, (size_t)size);
  exhausted = length == 0;
  spend(length / 2);
  /* The library would take it for the end of the document. */
  REQUIRE(!memchr(bytes, '\0', length), "the document must have no zero byte");
  tag_bytes += length;
  for (size_t i = 0; i < length; i++) tag_equals += bytes[i] == '=';
  LIMIT(tag_bytes, MAX_TAG_BYTES, "bytes in a tag, a comment or white space outside the root");
  LIMIT(tag_equals, MAX_TAG_EQUALS, "signs '=' in a tag or a comment");
  return (int)length;
}

static void count_event(void) {
  spend(20);
  tag_bytes = tag_equals = 0;
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int declared, const xmlChar **declarations, int count, int defaulted,
                     const xmlChar **attributes) {
  (void)context, (void)uri, (void)declarations, (void)defaulted;
  CALLED_BACK();
  count_event();
  REQUIRE(!parser->input->buf->encoder, "the document must be in UTF-8");
  REQUIRE(!parser->encoding || xmlStrcasecmp(parser->encoding, BAD_CAST "UTF-8") == 0,
          "the name of the encoding must be UTF-8");
  REQUIRE(!prefix && !declared, "an element must have no namespace");
  attributes_begin(attributes, (size_t)count);
  events->start((const char *)name);
  attributes_end();
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  (void)context, (void)name, (void)prefix, (void)uri;
  CALLED_BACK();
  count_event();
  events->end();
}

static void on_text(void *context, const xmlChar *bytes, int length) {
  (void)context;
  CALLED_BACK();
  count_event();
  for (int i = 0; i < length; i++)
    if (!xmlIsBlank_ch(bytes[i])) events->text();
}

/* A CDATA section is never white space. */
static void on_section(void *context, const xmlChar *bytes, int length) {
  (void)bytes, (void)length;
  on_text(context, (const xmlChar *)"]", 1);
}

static void on_comment(void *context, const xmlChar *bytes) {
  on_text(context, bytes, 0);
}

static void forbid(const char *what) {
  CALLED_BACK();
  reject("the document must have no %s", what);
}

/* This comes before any declaration is read, so there is never an entity to expand or fetch. */
static void on_doctype(void *context, const xmlChar *name, const xmlChar *id, const xmlChar *uri) {
  (void)context, (void)name, (void)id, (void)uri;
  forbid("document type declaration");
  xmlStopParser(parser);
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *data) {
  (void)context, (void)target, (void)data;
  forbid("processing instruction");
}

/* Warnings too. */
static void on_error(void *context, const xmlError *error) {
  (void)context;
  CALLED_BACK();
  REQUIRE(error->code != XML_ERR_NO_MEMORY && error->message, OUT_OF_MEMORY);
  reject("the XML is malformed: %.*s", (int)strcspn(error->message, "\n"), error->message);
}

/* The library fails without a word only when it cannot allocate. */
static bool has_finished(void) {
  CALLED_BACK(false);
  REQUIRE(parser && parser->wellFormed && exhausted, OUT_OF_MEMORY);
  return true;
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
  rejection = (struct Rejection){.handler = &handler};
  tag_bytes = tag_equals = 0;
  line = 1;
  input_begin(file);
  xmlSetStructuredErrorFunc(NULL, (xmlStructuredErrorFunc)on_error);
  parser = xmlCreateIOParserCtxt(&sax, NULL, on_read, NULL, NULL, XML_CHAR_ENCODING_NONE);
  /* Without NOENT, `&amp;` in an attribute would reach us as `&#38;`. */
  if (parser) xmlCtxtUseOptions(parser, XML_PARSE_NOENT | XML_PARSE_NONET);
  if (parser) xmlParseDocument(parser);
  const bool finished = has_finished();
  xmlFreeParserCtxt(parser);
  parser = NULL;
  input_end();
  rejection.handler = NULL;
  return finished;
}

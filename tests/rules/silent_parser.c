/* A library to preload. It makes libxml2 give up on every document without reporting an error. */
#include <libxml/parser.h>

int xmlParseDocument(xmlParserCtxtPtr ctxt) {
  (void)ctxt;
  return -1;
}

/* Talking to a person: complaints, diagnostics, colour and progress. All text is escaped. */
#ifndef CERTIFY_TERMINAL_H
#define CERTIFY_TERMINAL_H

#include "support/source.h"
#include "support/text.h"

#include <stdio.h>

typedef enum { COLOUR_RED = 31, COLOUR_GREEN = 32, COLOUR_YELLOW = 33 } Colour;

/* Adds a word, in colour if the stream is a terminal that wants it. */
void text_add_coloured(Text *text, FILE *stream, Colour colour, const char *word);
/* Writes the text, and releases it. A failure shows in the stream's error flag. */
void text_send(Text *text, FILE *stream);

/* "kaisar: …" on standard error. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

/* file:line:column, the cause, the line with a caret, and the detail, on standard error. */
void show_diagnostic(Severity severity, const Diagnostic *diagnostic);

/* Replaces the last line of standard error, if that is a terminal. "" erases it. */
void show_progress(const char *line);

#endif

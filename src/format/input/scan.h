/* Words and lines, for the formats that have a syntax of their own. */
#ifndef RTMX_FORMAT_INPUT_SCAN_H
#define RTMX_FORMAT_INPUT_SCAN_H

#include "format/input/source.h"

/* A piece of text that is not NUL-terminated. */
typedef struct {
    const char *text;
    size_t length;
} slice;

/* For "%.*s" in a message. */
#define SLICE_SHOWN(word) (int)((word).length < 40 ? (word).length : 40), (word).text

typedef struct {
    source *source;
    const char *at, *end;
    size_t line;
} scanner;

#define scan_refuse(p, ...) source_refuse((p)->source, (p)->line, __VA_ARGS__)

/* Steps over white space, and over comments that start with one of the marks. False at the end. */
bool scan_skip(scanner *p, const char *comment_marks);

/* Steps to the end of the line. */
void scan_rest(scanner *p);

/* The next word of this line, without any double quotes. Its text is NULL if there is none. */
slice scan_word(scanner *p);

/* Whether the text here starts so, in any case. The prefix is in lower case. */
bool scan_sees(const scanner *p, const char *prefix);

/* Steps past the next occurrence of the text, or else to the end, and returns what lay between. Its
 * text is NULL in the second case. */
slice scan_past(scanner *p, const char *closing);

/* Reads the number of a node, from 1 to `count`, and gives it counting from 0. */
bool scan_node(scanner *p, uint32_t *node, slice word, size_t count);

slice slice_of(const char *text);
slice slice_trim(slice word);

/* As text_choice. */
int32_t slice_choice(slice word, const char *choices);

static inline bool slice_is(slice word, const char *choices) {
    return slice_choice(word, choices) >= 0;
}

/* Appends the text, with XML's five entities and its numbered characters decoded. Any other & is
 * copied, and makes the result false. */
bool slice_unescape(text_buffer *out, slice word);

/* That as a string, for mem_free. */
char *slice_label(slice word);

#endif

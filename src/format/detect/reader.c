#include "format/detect/reader.h"

#include <string.h>

bool input_mentions(const input *in, const char *word) {
    const size_t length = strlen(word);
    const char *end = input_end(in);
    for (const char *at = in->start; (at = memchr(at, *word, (size_t)(end - at))); at++)
        if ((size_t)(end - at) >= length && memcmp(at, word, length) == 0)
            return true;
    return false;
}

scanner scan_peek(const input *in) {
    return (scanner){in->source, in->start, input_end(in), 1};
}

scanner scan_input(const input *in) {
    scanner p = scan_peek(in);
    p.line = source_line(in->source, in->start);
    return p;
}

/* What the reading of a file leaves open, and the options that would leave nothing open. */
#ifndef RTMX_FORMAT_INPUT_FINDINGS_H
#define RTMX_FORMAT_INPUT_FINDINGS_H

#include "base/arguments.h"

enum { MOST_ANSWERS = 6 };

/* Something that the file does not show, and the options that would settle it in each way. */
typedef struct {
    char *sentence;
    size_t line;
    argument_list answers[MOST_ANSWERS];
    size_t count;
} doubt;

/* Starts as {0}. */
typedef struct {
    doubt *assumed; /* the first answer of each is the one that was taken */
    size_t count;
    doubt question;     /* the answers to a refusal, whose sentence is the task's error */
    argument_list pins; /* what was decided */
} findings;

void findings_clear(findings *f);

#endif

/* Some of the options that say what a game is, as they would be typed after its file's name. */
#ifndef RTMX_BASE_ARGUMENTS_H
#define RTMX_BASE_ARGUMENTS_H

#include "base/options.h"
#include "base/text.h"

/* Starts as {0}. A flag has any value, and an option that is not among them has NULL. */
typedef struct {
    char *value[GAME_OPTIONS];
} argument_list;

/* These copy their values. */
void arguments_put(argument_list *list, option_id id, const char *value);
void arguments_add(argument_list *list, const argument_list *more);

void arguments_clear(argument_list *list);
bool arguments_equal(const argument_list *a, const argument_list *b);

/* Those that the options give, apart from "guess", which changes no game, and the pinned ones. */
argument_list arguments_given(const rtmx_options *options);

/* Whether the options give every one of them, with any value. */
bool arguments_are_given(const argument_list *list, const rtmx_options *options);
void arguments_apply(rtmx_options *options, const argument_list *list);

/* As a program would receive them, for mem_free_strings. */
char **arguments_words(size_t *count, const argument_list *list);

/* As a shell would take them, for mem_free. */
char *arguments_typed(const argument_list *list);

/* Appends one word, after a space unless it is the first, in quotes if a shell needs them. */
void arguments_add_word(text_buffer *line, const char *word);

#endif

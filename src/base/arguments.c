#include "base/arguments.h"

#include <string.h>

#include "base/memory.h"

void arguments_put(argument_list *list, option_id id, const char *value) {
    char *copy = mem_string(value);
    mem_free(list->value[id]);
    list->value[id] = copy;
}

void arguments_add(argument_list *list, const argument_list *more) {
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (more->value[id])
            arguments_put(list, id, more->value[id]);
}

void arguments_clear(argument_list *list) {
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (list->value[id])
            arguments_put(list, id, NULL);
}

bool arguments_equal(const argument_list *a, const argument_list *b) {
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (a->value[id] && b->value[id] ? strcmp(a->value[id], b->value[id]) != 0
                                         : a->value[id] != b->value[id])
            return false;
    return true;
}

argument_list arguments_given(const rtmx_options *options) {
    argument_list list = {0};
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        list.value[id] = id == OPTION_GUESS || (options->pinned & BIT(id))
                             ? NULL
                             : mem_string(options->given[id]);
    return list;
}

bool arguments_are_given(const argument_list *list, const rtmx_options *options) {
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (list->value[id] && !options->given[id])
            return false;
    return true;
}

void arguments_apply(rtmx_options *options, const argument_list *list) {
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        if (list->value[id])
            option_put(options, id, list->value[id]);
}

char **arguments_words(size_t *count, const argument_list *list) {
    char **words = NULL;
    *count = 0;
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++) {
        if (!list->value[id])
            continue;
        /* The values of --set are held as one text, and are typed one at a time. */
        size_t values = 0;
        char **each = text_split(&values, list->value[id], id == OPTION_SET ? ";" : "");
        for (size_t k = 0; k < values; k++) {
            *MEM_PUSH(words, *count) = mem_string(option_flag(id));
            if (!option_is_flag(id))
                *MEM_PUSH(words, *count) = mem_string(each[k]);
        }
        mem_free_strings(each, values);
    }
    return words;
}

void arguments_add_word(text_buffer *line, const char *word) {
    const char *safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,/+-=:";
    const char *quote = *word && !word[strspn(word, safe)] ? "" : "'";
    text_printf(line, "%s%s", line->length ? " " : "", quote);
    for (; *word; word++)
        text_add(line, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    text_add_string(line, quote);
}

char *arguments_typed(const argument_list *list) {
    size_t count = 0;
    char **words = arguments_words(&count, list);
    text_buffer line = {0};
    for (size_t k = 0; k < count; k++)
        arguments_add_word(&line, words[k]);
    mem_free_strings(words, count);
    return text_take(&line);
}

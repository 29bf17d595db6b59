/* The options of one call, as typed values. option_list.h declares them. */
#ifndef RTMX_BASE_OPTIONS_H
#define RTMX_BASE_OPTIONS_H

#include "base/option_list.h"
#include "base/text.h"
#include "rtmx.h"

#define BIT(position) (UINT64_C(1) << (position))

/* For the types of option that one use of the list has no need of. */
#define OMIT(...)

#define ID(id, ...) id,
typedef enum {
    OPTION_LIST(ID, ID, ID, ID, ID, ID, ID) ALL_OPTIONS,
    GAME_OPTIONS = OPTION_TARGET /* how many say what the game is */
} option_id;
#undef ID

_Static_assert(ALL_OPTIONS <= 64, "a set of options is one word");

/* A constant is the position of its word. */
#define NONE(constant) constant = -1,
#define WORD(constant, word) constant,
#define ENUM(id, flag, family, type, field, words, ...) typedef enum { words } type;
OPTION_LIST(OMIT, ENUM, ENUM, OMIT, OMIT, OMIT, OMIT)
#undef NONE
#undef WORD
#undef ENUM

#define BOOL(id, flag, family, field, ...) bool field;
#define ENUM(id, flag, family, type, field, ...) type field;
#define WHOLE(id, flag, family, field, ...) uint32_t field;
#define STRING(id, flag, family, field, ...) const char *field;
struct rtmx_options {
    /* As they were typed, or NULL. For records, messages, and the lists and ranges of a sweep. */
    char *given[ALL_OPTIONS];
    rtmx_progress_fn progress;
    void *progress_context;
    rtmx_note_fn note;
    void *note_context;
    rtmx_offer_fn offer;
    void *offer_context;
    uint64_t pinned; /* those that a saved result supplied, and so are no part of the question */
    /* The values in force, defaults included. They change only through option_put. */
    OPTION_LIST(OMIT, OMIT, OMIT, OMIT, OMIT, STRING, STRING)
    OPTION_LIST(OMIT, ENUM, ENUM, WHOLE, OMIT, OMIT, OMIT)
    OPTION_LIST(BOOL, OMIT, OMIT, OMIT, OMIT, OMIT, OMIT)
};
#undef BOOL
#undef ENUM
#undef WHOLE
#undef STRING

/* A rule treats all players alike. */
static inline bool options_pool_players(const rtmx_options *options) {
    return options->symmetric || options->payoff;
}

/* With a tolerance of "auto", a result is wanted only for the format that the options name. */
static inline bool options_serve_one_format(const rtmx_options *options) {
    return options->given[OPTION_WITHIN] && text_same(options->given[OPTION_WITHIN], "auto");
}

/* ---- options.c ---- */

/* The defaults, which hold no memory. */
void options_init(rtmx_options *options);
rtmx_options *options_copy(const rtmx_options *options);

/* Sets an option without checking it. A flag is set by any text, and NULL restores the default. */
void option_put(rtmx_options *options, option_id id, const char *value);

/* What was given, or else the default, or else NULL. */
const char *option_text(const rtmx_options *options, option_id id);

/* ---- option_list.c ---- */

/* The declaration as it holds for a command, or with NULL for none in particular. */
rtmx_option option_describe(option_id id, const char *command);

/* As it is typed: "--margin" or "-n". */
const char *option_flag(option_id id);

/* Without the dashes. */
const char *option_name(option_id id);

/* True if it takes no value on the command line. */
bool option_is_flag(option_id id);

/* The default as text, or NULL. */
const char *option_preset(option_id id);

/* The words of a choice or a name, as for text_choice, and the word of one of its constants. */
const char *option_words(option_id id);
const char *option_word(option_id id, int32_t constant);

#endif

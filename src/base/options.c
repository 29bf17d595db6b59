#include "base/options.h"

#include <string.h>

#include "base/memory.h"
#include "base/task.h"
#include "base/text.h"

const char *rtmx_version(void) {
    return RTMX_VERSION;
}

const char *option_text(const rtmx_options *options, option_id id) {
    return options->given[id] ? options->given[id] : option_preset(id);
}

static int32_t choice_of(const rtmx_options *options, option_id id) {
    const char *text = option_text(options, id);
    return text ? text_choice(text, option_words(id)) : -1;
}

static uint32_t count_of(const rtmx_options *options, option_id id) {
    const char *text = option_text(options, id);
    uint64_t count = 0;
    return text && text_count(&count, text, strlen(text)) ? (uint32_t)count : 0;
}

#define BOOL(id, flag, family, field, ...) options->field = options->given[id] != NULL;
#define ENUM(id, flag, family, type, field, ...) options->field = (type)choice_of(options, id);
#define WHOLE(id, flag, family, field, ...) options->field = count_of(options, id);
#define STRING(id, flag, family, field, ...) options->field = option_text(options, id);

/* Brings every typed value into line with what was given. */
static void settle(rtmx_options *options) {
    OPTION_LIST(BOOL, ENUM, ENUM, WHOLE, OMIT, STRING, STRING)
}

void options_init(rtmx_options *options) {
    *options = (rtmx_options){0};
    settle(options);
}

rtmx_options *rtmx_options_new(void) {
    rtmx_options *options = mem_new(1, sizeof *options);
    options_init(options);
    return options;
}

rtmx_options *options_copy(const rtmx_options *options) {
    rtmx_options *copy = mem_copy(options, 1, sizeof *options);
    for (size_t id = 0; id < ALL_OPTIONS; id++)
        copy->given[id] = mem_string(options->given[id]);
    settle(copy);
    return copy;
}

void rtmx_options_free(rtmx_options *options) {
    for (size_t id = 0; options && id < ALL_OPTIONS; id++)
        mem_free(options->given[id]);
    mem_free(options);
}

void option_put(rtmx_options *options, option_id id, const char *value) {
    char *copy = mem_string(value);
    mem_free(options->given[id]);
    options->given[id] = copy;
    settle(options);
}

static bool check_word(task *t, const char *flag, const char *value, const char *words) {
    return text_choice(value, words) >= 0 ||
           task_refuse(t, "%s does not know '%.60s'; use one of %s", flag, value, words);
}

static bool check_count(task *t, const rtmx_option *option, const char *value) {
    uint64_t count = 0;
    if (text_count(&count, value, strlen(value)) && count >= option->least && count <= option->most)
        return true;
    return task_refuse(t, "%s takes a whole number from %u to %u, not '%.60s'", option->flag,
                       option->least, option->most, value);
}

static bool check_value(task *t, option_id id, const char *value) {
    const rtmx_option option = option_describe(id, NULL);
    switch (option.type) {
    case RTMX_OPTION_FLAG:
        return check_word(t, option.flag, value, "no|yes");
    case RTMX_OPTION_CHOICE:
        return check_word(t, option.flag, value, option.words);
    case RTMX_OPTION_COUNT:
        return check_count(t, &option, value);
    default:
        return true;
    }
}

/* Its values are held as one text, as in "b=5; c=2". */
static void add_value(rtmx_options *options, option_id id, const char *value) {
    char *all = text_format("%s; %s", options->given[id], value);
    option_put(options, id, all);
    mem_free(all);
}

static void set_checked(task *t, rtmx_options *options, option_id id, const char *value) {
    if (value && !check_value(t, id, value))
        return;
    const bool turned_off = value && option_is_flag(id) && text_same(value, "no");
    if (id == OPTION_SET && value && options->given[id])
        add_value(options, id, value);
    else
        option_put(options, id, turned_off ? NULL : value);
}

rtmx_code rtmx_options_set(rtmx_options *options, const char *name, const char *value,
                           rtmx_error *error) {
    task t;
    task_begin(&t, NULL);
    if (!task_given(&t, options, name))
        return task_end(&t, error);
    option_id id = OPTION_GAME;
    while (id < ALL_OPTIONS && strcmp(option_name(id), name) != 0)
        id++;
    if (id < ALL_OPTIONS)
        set_checked(&t, options, id, value);
    else
        task_refuse(&t, "there is no option '%.60s'; rtmx(1) lists them", name);
    return task_end(&t, error);
}

void rtmx_options_on_progress(rtmx_options *options, rtmx_progress_fn callback, void *context) {
    if (!options)
        return;
    options->progress = callback;
    options->progress_context = context;
}

void rtmx_options_on_note(rtmx_options *options, rtmx_note_fn callback, void *context) {
    if (!options)
        return;
    options->note = callback;
    options->note_context = context;
}

void rtmx_options_on_offer(rtmx_options *options, rtmx_offer_fn callback, void *context) {
    if (!options)
        return;
    options->offer = callback;
    options->offer_context = context;
}

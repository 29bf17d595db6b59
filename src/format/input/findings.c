#include "base/memory.h"
#include "format/input/source.h"

static void doubt_clear(doubt *d) {
    mem_free(d->sentence);
    for (size_t k = 0; k < d->count; k++)
        arguments_clear(&d->answers[k]);
}

void findings_clear(findings *f) {
    for (size_t k = 0; k < f->count; k++)
        doubt_clear(&f->assumed[k]);
    mem_free(f->assumed);
    doubt_clear(&f->question);
    arguments_clear(&f->pins);
    *f = (findings){0};
}

void source_assume(source *s, size_t line, const char *format, ...) {
    text_buffer sentence = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&sentence, format, arguments);
    va_end(arguments);
    *MEM_PUSH(s->found.assumed, s->found.count) = (doubt){.sentence = sentence.data, .line = line};
}

static doubt *last_doubt(source *s) {
    return task_ok(s->t) ? &s->found.assumed[s->found.count - 1] : &s->found.question;
}

bool source_offer(source *s, option_id id, const char *value) {
    doubt *d = last_doubt(s);
    if (d->count == MOST_ANSWERS)
        arguments_clear(&d->answers[--d->count]);
    d->count++;
    return source_offer_also(s, id, value);
}

bool source_offer_also(source *s, option_id id, const char *value) {
    doubt *d = last_doubt(s);
    arguments_put(&d->answers[d->count - 1], id, value);
    return task_ok(s->t);
}

bool source_offer_either(source *s, option_id id, const char *first, const char *second) {
    source_offer(s, id, first);
    return source_offer(s, id, second);
}

bool source_settle(source *s) {
    findings *f = &s->found;
    size_t kept = 0;
    for (size_t k = 0; k < f->count; k++)
        if (arguments_are_given(f->assumed[k].answers, s->t->options))
            doubt_clear(&f->assumed[k]);
        else
            f->assumed[kept++] = f->assumed[k];
    f->count = kept;
    for (size_t k = 0; k < f->count; k++)
        arguments_add(&f->pins, f->assumed[k].answers);
    if (!f->count || s->t->options->guess == GUESS_YES || !task_ok(s->t))
        return task_ok(s->t);
    f->question = f->assumed[0];
    f->assumed[0] = (doubt){0};
    return source_refuse(s, f->question.line, "--guess no forbids an assumption: %s",
                         f->question.sentence);
}

static void add_answers(text_buffer *text, const argument_list *answers, size_t count) {
    for (size_t k = 0; k < count; k++) {
        char *typed = arguments_typed(&answers[k]);
        text_printf(text, "%s%s", k ? ", or " : "", typed);
        mem_free(typed);
    }
}

void source_list_answers(source *s, const argument_list *answers, size_t count) {
    if (!count || s->t->error.code != RTMX_BAD_INPUT)
        return;
    text_buffer text = {0};
    text_printf(&text, "%s; add ", s->t->error.message);
    add_answers(&text, answers, count);
    s->t->error = (rtmx_error){0};
    task_refuse(s->t, "%s", text.data);
    mem_free(text.data);
}

char *source_assumption(const source *s, size_t which) {
    const doubt *d = &s->found.assumed[which];
    text_buffer text = {0};
    text_printf(&text, "%s; confirm that with ", d->sentence);
    add_answers(&text, d->answers, 1);
    text_add_string(&text, d->count > 1 ? ", or change it with " : "");
    add_answers(&text, d->answers + 1, d->count - 1);
    return text.data;
}

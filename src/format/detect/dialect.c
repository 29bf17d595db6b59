#include "format/detect/dialect.h"

#include "base/memory.h"
#include "format/cell/widths.h"
#include "format/detect/header.h"

/* Excel's "sep=;", which may be quoted. Its line is left blank. */
static char take_declaration(char *text) {
    const char *at = text + strspn(text, " \n\"");
    for (size_t k = 0; k < 4; k++)
        if (text_lower(at[k]) != "sep="[k])
            return '\0';
    const char declared = at[4];
    if (!declared || declared == '\n' || declared == '"')
        return '\0';
    for (const char *end = at + strcspn(at, "\n"); text < end; text++)
        *text = *text == '\n' ? '\n' : ' ';
    return declared;
}

static char choose_separator(sheet *s) {
    const char declared = take_declaration(s->text);
    const separator_choice asked = s->source->t->options->separator;
    if (asked != SEPARATOR_NONE)
        return ",;\t "[asked];
    if (declared)
        return declared;
    s->bracketed = sheet_unbracket(s->text);
    return (char)(s->bracketed ? ' ' : guess_separator(s->source, s->text));
}

static bool split_rows(sheet *s) {
    marked_row *marked = NULL;
    size_t count = 0;
    const bool ok = sheet_split(s, &marked, &count) && sheet_settle_comments(s, marked, count);
    mem_free(marked);
    return ok;
}

static bool has_rows(const sheet *s) {
    return task_ok(s->source->t) &&
           (s->count > 0 || source_refuse(s->source, 1,
                                          "the file has no data, only comments or empty rows; "
                                          "check that it was exported whole"));
}

bool sheet_open_csv(sheet *s, source *from) {
    *s = sheet_of(from);
    s->separator = ',';
    if (!split_rows(s) || !has_rows(s))
        return false;
    sheet_set_header(s, s->rows, 1);
    return true;
}

bool sheet_open(sheet *s, source *from) {
    *s = sheet_of(from);
    if (!sheet_split_latex(s) && task_ok(from->t)) {
        sheet_unbox(s->text);
        widths_tighten(s->text);
        s->separator = choose_separator(s);
        split_rows(s);
    }
    if (!has_rows(s) || !sheet_is_whole(s))
        return false;
    if (!s->joined.data)
        sheet_join_headers(s);
    sheet_tidy_frame(s);
    if (!sheet_keep_subjects(s))
        return false;
    sheet_find_header(s);
    return true;
}

/* What inspect says: the role of each column, and each way to read the file. */
#include "report/inspect.h"
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/text/page.h"

enum { SHOWN_COLUMNS = 60, SHOWN_HEADING = 32 };

static void write_json_inspection(FILE *out, const offer_list *found) {
    fprintf(out, "{\"schema\": %d, \"columns\": [", RESULT_SCHEMA);
    for (size_t k = 0; k < found->columns.count; k++) {
        const column_note *note = &found->columns.notes[k];
        fprintf(out, "%s{\"number\": %zu, \"heading\": ", k ? ", " : "", note->number);
        write_json_string(out, note->heading);
        fprintf(out, ", \"role\": \"%s\", \"why\": \"%s\"}", note->role, note->why);
    }
    fputs("], \"readings\": [", out);
    for (size_t k = 0; k < found->count; k++) {
        const offer *one = &found->items[k];
        fprintf(out, "%s{\"options\": ", k ? ", " : "");
        write_json_arguments(out, &one->added);
        fputs(", \"summary\": ", out);
        write_json_string(out, one->account.words);
        fputs(", \"assumed\": ", out);
        write_json_strings(out, one->account.assumed, one->account.count);
        fputs(", \"read_with\": ", out);
        write_json_arguments(out, &one->all);
        fputc('}', out);
    }
    fputs("]}\n", out);
}

static void say_columns(page *p, const column_notes *columns) {
    grid g = {.p = p, .alignment = "rl", .columns = 4};
    static const char *const headings[] = {"column", "heading", "role", "why"};
    for (size_t k = 0; k < LENGTH(headings); k++)
        grid_text(&g, "%s", headings[k]);
    size_t left_out = 0;
    for (const column_note *note = columns->notes; note < columns->notes + columns->count; note++) {
        if (g.count > SHOWN_COLUMNS * g.columns) {
            left_out++;
            continue;
        }
        char *heading = text_cut(note->heading, SHOWN_HEADING);
        grid_text(&g, "%zu", note->number);
        grid_text(&g, "%s", heading);
        grid_text(&g, "%s", note->role);
        grid_text(&g, "%s", note->why);
        mem_free(heading);
    }
    grid_write(&g);
    grid_clear(&g);
    page_more(p, left_out, JSON_OUTPUT);
    fputc('\n', p->out);
}

/* The command is never wrapped, so that it can be pasted. */
static void say_offer(const page *p, const char *path, const offer *one) {
    argument_list all = arguments_given(p->t->options);
    arguments_add(&all, &one->added);
    text_buffer command = {0};
    text_add_string(&command, *path == '-' && path[1] ? "./" : "");
    text_add_string(&command, path);
    text_buffer quoted = {0};
    arguments_add_word(&quoted, command.data);
    char *typed = arguments_typed(&all);
    char *line = text_format("rtmx solve %s%s%s", quoted.data, *typed ? " " : "", typed);
    char *shown = text_printable(line);
    fprintf(p->out, "%s\n", shown);
    say_reading(p, &one->account);
    void *const texts[] = {command.data, quoted.data, typed, line, shown};
    for (size_t k = 0; k < LENGTH(texts); k++)
        mem_free(texts[k]);
    arguments_clear(&all);
}

void write_inspection(task *t, FILE *out, const char *path, const offer_list *found,
                      format_choice format) {
    page p = page_begin(t, out, format);
    if (format == FORMAT_JSON) {
        write_json_inspection(out, found);
        return;
    }
    if (found->columns.count)
        say_columns(&p, &found->columns);
    for (size_t k = 0; k < found->count; k++) {
        fputs(k ? "\n" : "", out);
        say_offer(&p, path, &found->items[k]);
    }
}

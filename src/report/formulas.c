#include "report/formulas.h"

#include "base/memory.h"
#include "format/saved/result_json.h"
#include "report/text/page.h"

enum { MOST_REMARKS = 20 };

/* In text, and then in LaTeX. */
static const char *formula(size_t row, bool general, bool latex) {
    static const char *const forms[][2] = {
        {"c/(c+d(n-1))", "\\frac{c}{c+d(n-1)}"}, {"(c-d)/(c+d(n-2))", "\\frac{c-d}{c+d(n-2)}"},
        {"c/(c+d)", "\\frac{c}{c+d}"},           {"(c-d)/c", "\\frac{c-d}{c}"},
        {"c/(c+kd)", "\\frac{c}{c+kd}"},         {"(c-d)/(c-d+kd)", "\\frac{c-d}{c-d+kd}"}};
    const size_t graph = row / PAPER_BASES;
    const size_t shape = !general ? 0 : graph == GAME_CYCLICAL ? 2 : graph == GAME_CIRCULAR ? 4 : 0;
    return forms[shape + (row % PAPER_BASES != BASE_PD)][latex];
}

static void write_json_remarks(FILE *out, const char *key, const remarks *list) {
    fprintf(out, "], \"%s\": [", key);
    for (size_t k = 0; k < list->count; k++) {
        fputs(k ? ", " : "", out);
        write_json_string(out, list->lines[k]);
    }
}

static void write_json(FILE *out, const comparison *found) {
    fprintf(out,
            "{\"schema\": %d, \"checked\": %zu, \"proved\": %zu, \"mismatches\": %zu, \"rows\": [",
            RESULT_SCHEMA, found->total.checked, found->total.proved, found->total.mismatches);
    for (size_t r = 0; r < PAPER_ROWS; r++)
        fprintf(out,
                "%s{\"game\": \"%s\", \"base\": \"%s\", \"s_star\": \"%s\", \"g_star\": \"%s\", "
                "\"checked\": %zu, \"proved\": %zu, \"mismatches\": %zu}",
                r ? ", " : "", option_word(OPTION_GAME, (int32_t)(r / PAPER_BASES)),
                option_word(OPTION_BASE, (int32_t)(r % PAPER_BASES)), formula(r, false, false),
                formula(r, true, false), found->rows[r].checked, found->rows[r].proved,
                found->rows[r].mismatches);
    write_json_remarks(out, "failures", &found->failures);
    write_json_remarks(out, "skipped", &found->skipped);
    fputs("]}\n", out);
}

static void tell(const page *p, const char *label, const remarks *list) {
    for (size_t k = 0; k < LESSER(list->count, MOST_REMARKS + 1); k++) {
        char *line = k < MOST_REMARKS ? mem_string(list->lines[k])
                                      : text_format("... and %zu more", list->count - k);
        if (p->format == FORMAT_TEXT)
            page_say(p, label, "%s", line);
        else
            task_note(p->t, "%s", line);
        mem_free(line);
    }
}

static void write_table(page *p, const comparison *found) {
    static const char *const headings[] = {"game", "base", "s*", "g*", "checked", "outcome"};
    grid g = {.p = p, .alignment = "llllrl", .columns = LENGTH(headings)};
    for (size_t k = 0; k < g.columns; k++)
        grid_text(&g, "%s", headings[k]);
    for (size_t r = 0; r < PAPER_ROWS; r++) {
        grid_text(&g, "%s", option_word(OPTION_GAME, (int32_t)(r / PAPER_BASES)));
        grid_text(&g, "%s", option_word(OPTION_BASE, (int32_t)(r % PAPER_BASES)));
        grid_number(&g, mem_string(formula(r, false, p->format == FORMAT_LATEX)));
        grid_number(&g, mem_string(formula(r, true, p->format == FORMAT_LATEX)));
        grid_text(&g, "%zu", found->rows[r].checked);
        grid_text(&g, "%s",
                  found->rows[r].mismatches ? "MISMATCH"
                  : found->rows[r].checked  ? "agrees"
                                            : "skipped");
    }
    grid_write(&g);
    if (p->format == FORMAT_LATEX)
        fputs("\nHere $k = 4 - 6/2^{n/2}$ for even $n$, and $k = 4 - 4/2^{(n-1)/2}$ for odd $n$.\n",
              p->out);
    if (p->format == FORMAT_TEXT)
        fprintf(p->out,
                "\nHere k = 4 - 6/2^(n/2) for even n, and 4 - 4/2^((n-1)/2) for odd n.\n"
                "%zu pairs of formulas derived, and proved for all c and d that make a dilemma.\n"
                "%zu games solved, and the paper's matrices tried on each: %zu mismatches.\n",
                found->total.proved, found->total.checked, found->total.mismatches);
    tell(p, "Mismatch", &found->failures);
    tell(p, "Skipped", &found->skipped);
}

void write_comparison(task *t, FILE *out, const comparison *found, format_choice format) {
    page p = page_begin(t, out, format);
    if (format == FORMAT_JSON)
        write_json(out, found);
    else
        write_table(&p, found);
}

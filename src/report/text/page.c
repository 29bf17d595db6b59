#include "report/text/page.h"

#include <string.h>

#include "base/memory.h"

enum { LABEL_WIDTH = 12, LONGEST_FRACTION = 20, LONGEST_NAME = 18, USUAL_PLACES = 6, GAP = 2 };

page page_begin(task *t, FILE *out, format_choice format) {
    return (page){.t = t, .out = out, .format = format, .places = write_places(t, USUAL_PLACES)};
}

void page_end(const page *p, const char *source) {
    if (!p->rounded)
        return;
    fputs(p->format == FORMAT_LATEX ? "% " : "\n", p->out);
    fprintf(p->out, "Long fractions are shown as decimals; %s has exact values.\n", source);
}

void page_more(const page *p, uint64_t count, const char *source) {
    if (count)
        fprintf(p->out, "  ... and %llu more%s%s%s\n", (unsigned long long)count,
                source ? "; " : "", source ? source : "", source ? " lists them all" : "");
}

void page_say(const page *p, const char *label, const char *format, ...) {
    text_buffer raw = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&raw, format, arguments);
    va_end(arguments);
    char *text = text_printable(raw.data);
    const size_t used = label ? text_width(label) : 0;
    const size_t indent = !label || *label == ' ' ? used : LABEL_WIDTH;
    size_t column = indent;
    fprintf(p->out, "%s%*s", label ? label : "", (int)(indent - used), "");
    for (char *word = text, *next = NULL; word; word = next) {
        if ((next = strchr(word, ' ')))
            *next++ = '\0';
        const size_t width = text_width(word);
        if (column > indent && column + 1 + width > PAGE_WIDTH) {
            fprintf(p->out, "\n%*s", (int)indent, "");
            column = indent;
        }
        fprintf(p->out, "%s%s", column > indent ? " " : "", word);
        column += width + (column > indent);
    }
    fputc('\n', p->out);
    mem_free(text);
    mem_free(raw.data);
}

/* Whether the decimal has to stand for the fraction, which the page then remembers. */
static bool rounds(page *p, const mpq_t value) {
    if (p->approximate || p->format == FORMAT_CSV)
        return p->approximate;
    char *text = number_fraction(value);
    const bool is_long = strlen(text) > LONGEST_FRACTION;
    mem_free(text);
    p->rounded |= is_long;
    return is_long;
}

/* Fixed places, unless they would hide the number or run off the page. */
static char *page_decimal(const page *p, const mpq_t value) {
    if (p->format == FORMAT_CSV || p->t->options->digits)
        return write_decimal(p->t, value);
    char *text = number_fixed(value, p->places);
    const size_t zeros = strspn(text, "-0.");
    if (p->format == FORMAT_LATEX || mpq_sgn(value) == 0 ||
        (strlen(text) < 20 && strlen(text + zeros) > 2))
        return text;
    mem_free(text);
    return number_scientific(value, p->places);
}

char *page_exact(page *p, const mpq_t value) {
    if (rounds(p, value))
        return page_decimal(p, value);
    return p->format == FORMAT_LATEX ? latex_fraction(value) : number_fraction(value);
}

char *page_entry(page *p, const mpq_t value) {
    return p->t->options->digits ? page_decimal(p, value) : page_exact(p, value);
}

char *page_both(page *p, const mpq_t value) {
    char *exact = page_exact(p, value);
    if (rounds(p, value) || number_is_integer(value))
        return exact;
    char *decimal = page_decimal(p, value);
    char *text = text_format("%s = %s", exact, decimal);
    mem_free(exact);
    mem_free(decimal);
    return text;
}

void grid_text(grid *g, const char *format, ...) {
    text_buffer raw = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&raw, format, arguments);
    va_end(arguments);
    *MEM_PUSH(g->cells, g->count) =
        (g->p->format == FORMAT_LATEX ? latex_text : text_printable)(raw.data);
    mem_free(raw.data);
}

void grid_number(grid *g, char *text) {
    if (g->p->format == FORMAT_LATEX) {
        char *bare = text;
        text = text_format("$%s$", bare);
        mem_free(bare);
    }
    *MEM_PUSH(g->cells, g->count) = text;
}

void grid_player(grid *g, const listing *l, uint32_t place) {
    name_buffer buffer;
    char *name = text_label(listing_name(&buffer, l, place), LONGEST_NAME);
    grid_text(g, "%s", name);
    mem_free(name);
}

void grid_group(grid *g, const rtmx_game *game, const orbits *o, uint32_t row) {
    if (!o->label) {
        grid_text(g, "each player");
        return;
    }
    name_buffer buffer;
    const uint32_t leader = orbits_leader(o, row);
    char *action = text_label(game_action(&buffer, game, leader, o->label[leader]), LONGEST_NAME);
    if (orbits_size(o, row) == 1)
        grid_text(g, "the one at %s", action);
    else
        grid_text(g, "each of %u at %s", orbits_size(o, row), action);
    mem_free(action);
}

void grid_both(grid *g, mpq_srcptr value) {
    const char *absent = g->p->format == FORMAT_CSV ? "" : "-";
    if (value && !rounds(g->p, value))
        grid_number(g, page_exact(g->p, value));
    else
        grid_text(g, "%s", value ? "" : absent);
    if (value)
        grid_number(g, page_decimal(g->p, value));
    else
        grid_text(g, "%s", absent);
}

static size_t *column_widths(const grid *g) {
    size_t *widths = mem_new(g->columns, sizeof *widths);
    for (size_t k = 0; k < g->count; k++) {
        const size_t width = text_width(g->cells[k]);
        widths[k % g->columns] = GREATER(widths[k % g->columns], width);
    }
    return widths;
}

size_t grid_width(const grid *g) {
    size_t *widths = column_widths(g);
    size_t total = 0;
    for (size_t c = 0; c < g->columns; c++)
        total += widths[c] ? widths[c] + GAP : 0;
    mem_free(widths);
    return total;
}

static char alignment_of(const grid *g, size_t column) {
    return g->alignment[LESSER(column, strlen(g->alignment) - 1)];
}

static void write_aligned(const grid *g) {
    size_t *widths = column_widths(g);
    for (size_t k = 0, owed = 0; k < g->count; k++) {
        const size_t c = k % g->columns;
        const size_t spare = widths[c] - text_width(g->cells[k]);
        const bool right = alignment_of(g, c) == 'r';
        owed += (widths[c] ? GAP : 0) + (right ? spare : 0);
        if (*g->cells[k]) {
            fprintf(g->p->out, "%*s%s", (int)owed, "", g->cells[k]);
            owed = 0;
        }
        owed += right ? 0 : spare;
        if (c + 1 == g->columns) {
            fputc('\n', g->p->out);
            owed = 0;
        }
    }
    mem_free(widths);
}

static void write_tabular(const grid *g) {
    FILE *out = g->p->out;
    fputs(LATEX_ROOMY "\\begin{tabular}{", out);
    for (size_t c = 0; c < g->columns; c++)
        fprintf(out, "%c%s", alignment_of(g, c), c ? "" : "|");
    fputs("}\n", out);
    for (size_t first = 0; first < g->count; first += g->columns) {
        for (size_t c = 0; c < g->columns && first + c < g->count; c++)
            fprintf(out, "%s%s", c ? " & " : "  ", g->cells[first + c]);
        fprintf(out, " \\\\\n%s", first ? "" : "  \\hline\n");
    }
    fputs("\\end{tabular}}\n", out);
}

void grid_write(grid *g) {
    if (g->p->format == FORMAT_LATEX)
        write_tabular(g);
    else if (g->p->format != FORMAT_CSV)
        write_aligned(g);
    else
        for (size_t k = 0; k < g->count; k++) {
            write_csv_text(g->p->out, g->cells[k]);
            fputc((k + 1) % g->columns ? ',' : '\n', g->p->out);
        }
    grid_clear(g);
}

void grid_clear(grid *g) {
    mem_free_strings(g->cells, g->count);
    g->cells = NULL;
    g->count = 0;
}

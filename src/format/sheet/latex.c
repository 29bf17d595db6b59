/* The cells of a LaTeX table, without the commands that only change how they look. A command that
 * is not known stays in its cell, which is then no number. */
#include <string.h>

#include "base/memory.h"
#include "format/cell/widths.h"
#include "format/sheet/sheet.h"

enum { MOST_SPANNED = 100, LONGEST_COMMAND = 24 };

/* The first four take arguments, such as the alignment of the columns. */
static const char TABLES[] = "tabular|tabularx|array|game|matrix|pmatrix|bmatrix";

/* Commands that are dropped, with none of their arguments, with one, and with two. */
static const char *const DROPPED[] = {
    ("hline|toprule|midrule|bottomrule|left|right|quad|centering|bf|it|bfseries|text|textbf|textit|"
     "textrm|textsc|texttt|emph|mbox|mathbf|mathit|mathrm|bm|boldsymbol|underline|overline|boxed"),
    "cline|cmidrule|hhline|color|textcolor|cellcolor|rowcolor|phantom|hspace|rotatebox|noalign",
    "multirow|multicolumn|rule"};

typedef struct {
    sheet *s;
    const char *at;
    size_t line;
    size_t *starts; /* of the cells in `joined`, which moves as it grows */
    size_t start;   /* of the cell in hand */
    size_t spanned; /* the blank cells that follow it */
    sheet_row row;
} latex;

static void step(latex *f) {
    f->line += *f->at == '\n';
    f->at += *f->at != '\0';
}

/* Steps over a group in braces or brackets, or else over one character. */
static void skip_group(latex *f) {
    size_t depth = 0;
    do {
        depth += *f->at && strchr("{[(", *f->at);
        depth -= depth && strchr("}])", *f->at);
        step(f);
    } while (depth && *f->at);
}

static void skip_argument(latex *f) {
    while (*f->at == '[' || *f->at == '(' || *f->at == ' ')
        skip_group(f);
    skip_group(f);
}

/* An argument of \frac, which needs brackets unless it is a plain number. */
static void add_term(latex *f) {
    const char *start = f->at + (*f->at == '{');
    skip_group(f);
    const size_t length = (size_t)(f->at - start) - (f->at > start && f->at[-1] == '}');
    const bool plain = strspn(start, "-0123456789") >= length;
    text_printf(&f->s->joined, plain ? "%.*s" : "(%.*s)", (int)length, start);
}

static void end_cell(latex *f) {
    text_buffer *text = &f->s->joined;
    while (text->length > f->start && text->data[text->length - 1] == ' ')
        text->length--;
    const size_t before = f->s->cell_count - f->row.first;
    f->row.width = text->length > f->start ? before + 1 : f->row.width;
    f->row.line = f->row.line || !f->row.width ? f->row.line : f->line;
    for (size_t k = 0; k <= f->spanned; k++) {
        *MEM_PUSH(f->starts, f->s->cell_count) = f->start;
        text_add(text, "", 1);
        f->start = text->length;
    }
    f->spanned = 0;
}

static void end_row(latex *f) {
    end_cell(f);
    if (f->row.width)
        *MEM_PUSH(f->s->rows, f->s->count) = f->row;
    f->row = (sheet_row){.first = f->s->cell_count};
}

static void add_space(latex *f) {
    text_buffer *text = &f->s->joined;
    if (text->length > f->start && text->data[text->length - 1] != ' ')
        text_add(text, " ", 1);
}

/* A backslash and one mark, such as \\ or \%. */
static void take_symbol(latex *f) {
    const char mark = *f->at;
    if (mark == '\\')
        end_row(f);
    else if (mark == '>')
        end_cell(f);
    else if (mark && strchr("%&_#$", mark))
        text_add(&f->s->joined, &mark, 1);
    else if (mark != '(' && mark != ')')
        add_space(f);
    step(f);
    if (mark == '\\' && *f->at == '[')
        skip_group(f);
}

/* False at the end of the table. */
static bool take_command(latex *f) {
    char name[LONGEST_COMMAND] = "";
    for (size_t k = 0;
         k + 1 < sizeof name && text_lower(*f->at) >= 'a' && text_lower(*f->at) <= 'z'; k++)
        name[k] = *f->at++;
    size_t dropped = 0;
    while (dropped < LENGTH(DROPPED) && text_choice(name, DROPPED[dropped]) < 0)
        dropped++;
    uint64_t span = 0;
    if (strcmp(name, "multicolumn") == 0 && *f->at == '{' &&
        text_count(&span, f->at + 1, strcspn(f->at + 1, "}")) && span)
        f->spanned = (size_t)LESSER(span, MOST_SPANNED) - 1;
    if (!*name) {
        take_symbol(f);
    } else if (dropped < LENGTH(DROPPED)) {
        while (dropped--)
            skip_argument(f);
    } else if (text_choice(name, "frac|tfrac|dfrac") >= 0) {
        const text_buffer *text = &f->s->joined;
        if (text->length && text_is_digit(text->data[text->length - 1]))
            add_space(f); /* so that one and a half is not taken for 11/2 */
        add_term(f);
        text_add(&f->s->joined, "/", 1);
        add_term(f);
    } else if (strcmp(name, "end") != 0) {
        text_printf(&f->s->joined, "\\%s", name);
    }
    return strcmp(name, "end") != 0;
}

static void take_cells(latex *f) {
    while (*f->at) {
        const char c = *f->at;
        step(f);
        if (c == '\\' && !take_command(f))
            return;
        if (c == '%')
            f->at += strcspn(f->at, "\n");
        else if (c == '&')
            end_cell(f);
        else if (text_is_space(c) || c == '~')
            add_space(f);
        else if (!strchr("\\{}$", c) && !(c == '^' && f->at[*f->at == '{'] == '*'))
            text_add(&f->s->joined, &c, 1);
    }
    source_refuse(f->s->source, f->line, "the table has no \\end; check that the file is whole");
}

/* Moves past the next \begin of a table, and returns its place in TABLES, or -1. A quotation mark
 * above it shows that this is some other file, which only quotes LaTeX. */
static int32_t find_table(latex *f) {
    for (; *f->at && *f->at != '"'; step(f)) {
        f->at += *f->at == '%' ? strcspn(f->at, "\n") : 0;
        if (strncmp(f->at, "\\begin{", strlen("\\begin{")) != 0)
            continue;
        f->at += strlen("\\begin{");
        char *name = mem_text(f->at, strcspn(f->at, "}*"));
        const int32_t table = text_choice(name, TABLES);
        mem_free(name);
        f->at += strcspn(f->at, "}\n");
        if (table >= 0)
            return table;
    }
    return -1;
}

bool sheet_split_latex(sheet *s) {
    latex f = {.s = s, .at = s->text, .line = 1};
    const int32_t table = strstr(s->text, "\\begin{") ? find_table(&f) : -1;
    if (table < 0)
        return false;
    step(&f);
    while (table < 4 && *(f.at += strspn(f.at, " ")) && strchr("{[", *f.at))
        skip_group(&f);
    take_cells(&f);
    end_row(&f);
    s->separator = '|';
    s->cells = mem_new(s->cell_count, sizeof *s->cells);
    for (size_t k = 0; k < s->cell_count; k++)
        widths_tighten(s->cells[k] = s->joined.data + f.starts[k]);
    mem_free(f.starts);
    if (find_table(&f) >= 0)
        source_refuse(s->source, f.line, "a second table starts here; keep one in each file");
    return task_ok(s->source->t);
}

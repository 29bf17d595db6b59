/* Cells such as (3, 0), which hold a payoff for each of two players. */
#include <string.h>

#include "base/memory.h"
#include "expr/expression.h"
#include "format/cell/widths.h"
#include "format/sheet/sheet.h"

/* Stars mark a best reply, or make it bold. */
static char *trim(char *text) {
    text += strspn(text, " *");
    for (size_t length = strlen(text); length && strchr(" *", text[length - 1]);)
        text[--length] = '\0';
    return text;
}

/* In 3+-0,5 the comma is more likely decimal. */
static bool could_be_one(const cell_pair *p, const char *cell) {
    return !widths_sign(p->part[0]) != !widths_sign(p->part[1]) && !strchr(cell, '.');
}

/* Brackets may belong to the parts, as in (b - c)/2, min(b, c). One expression is not a pair. */
static bool split_expressions(cell_pair *p, const char *cell) {
    static const char *const marks[] = {";", "|", ", ", " ,", ","};
    const size_t length = strlen(cell);
    const bool wrapped = strchr("([", cell[0]) &&
                         expression_outside(cell + 1, cell[0] == '(' ? ")" : "]") == length - 2;
    p->text = mem_text(cell + wrapped, length - (wrapped ? 2 : 0));
    for (size_t k = 0; k < LENGTH(marks); k++) {
        char *mark = p->text + expression_outside(p->text, marks[k]);
        if (!*mark || mark == p->text)
            continue;
        p->bare =
            !wrapped && k + 1 == LENGTH(marks) && text_is_digit(mark[-1]) && text_is_digit(mark[1]);
        p->part[1] = trim(mark + strlen(marks[k]));
        *mark = '\0';
        p->part[0] = trim(p->text);
        return true;
    }
    return false;
}

/* Splits "3,3", "(3, 3)", "3; 3", "3|3" or "3 3". Where another mark splits, commas are decimal. */
bool sheet_split_pair(const sheet *s, cell_pair *p, const char *cell) {
    if (sheet_has_parameter(s, cell))
        return split_expressions(p, cell);
    static const char *const marks[] = {";", "|", ", ", " ,", " ", ","};
    const size_t length = strlen(cell);
    const bool wrapped = length > 2 && strchr("([", cell[0]) && strchr(")]", cell[length - 1]);
    p->text = mem_text(cell + wrapped, length - (wrapped ? 2 : 0));
    char *inside = trim(p->text);
    for (size_t k = 0; k < LENGTH(marks); k++) {
        char *mark = strstr(inside, marks[k]);
        if (!mark)
            continue;
        p->bare = !wrapped && k + 1 == LENGTH(marks);
        p->part[1] = trim(mark + strlen(marks[k]));
        *mark = '\0';
        p->part[0] = trim(inside);
        return !p->bare || !(strchr(p->part[1], ',') || could_be_one(p, cell));
    }
    return false;
}

/* Beside a parameter, anything but a lone word is meant for a payoff, and its reader will say what
 * is wrong with it. */
static bool is_part(const sheet *s, const char *cell, const char *part) {
    return sheet_looks_payoff(s, part) ||
           (sheet_has_parameter(s, cell) ? !expression_is_name(part)
                                         : text_is_digit(*part) && strchr(part, '^'));
}

pair_kind sheet_pair_kind(const sheet *s, const char *cell) {
    if (!strpbrk(cell, ",;| "))
        return PAIR_NOT;
    cell_pair p;
    const bool is =
        sheet_split_pair(s, &p, cell) && is_part(s, cell, p.part[0]) && is_part(s, cell, p.part[1]);
    mem_free(p.text);
    return !is ? PAIR_NOT : p.bare ? PAIR_BARE : PAIR_CLEAR;
}

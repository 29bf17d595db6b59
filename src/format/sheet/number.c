/* Numbers in cells, with a decimal point or a decimal comma, and perhaps marks between thousands.
 */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "expr/parameters.h"
#include "format/cell/widths.h"
#include "format/sheet/sheet.h"

static const char DIGITS[] = "0123456789";

static const char *past_sign(const char *text) {
    while (*text == '-' || *text == '+' || (uint8_t)*text >= 0x80)
        text++;
    return text;
}

static bool has_mark(const char *text) {
    while (*text && *text != '.' && *text != ',')
        text++;
    return *text != '\0';
}

/* True if the text has the mark, and has it only between thousands. */
static bool groups_by(const char *text, char mark) {
    text = past_sign(text);
    const size_t leading = strspn(text, DIGITS);
    if (leading < 1 || leading > 3 || *text == '0' || text[leading] != mark)
        return false;
    for (text += leading; *text == mark; text += 4)
        if (strspn(text + 1, DIGITS) != 3)
            return false;
    return !*text || ((*text == '.' || *text == ',') && !strchr(text, mark));
}

/* Rewrites the text with a point for `decimal`. False if the other mark is out of place. */
static bool rewrite(text_buffer *out, const char *text, char decimal) {
    const char other = decimal == '.' ? ',' : '.';
    if (strchr(text, other) && !groups_by(text, other))
        return false;
    out->length = 0;
    text_add(out, "", 0);
    for (; *text; text++)
        if (*text != other)
            text_add(out, *text == decimal ? "." : text, 1);
    return true;
}

static bool is_spelled_as_number(const char *text) {
    return number_parse(NULL, text, strlen(text), SIZE_MAX) != NUMBER_MALFORMED;
}

static bool reads_with(const char *text, char decimal) {
    text_buffer out = {0};
    const bool reads = rewrite(&out, text, decimal) && is_spelled_as_number(out.data);
    mem_free(out.data);
    return reads;
}

static bool is_number(const char *cell) {
    return is_spelled_as_number(cell) ||
           (has_mark(cell) && (reads_with(cell, ',') || reads_with(cell, '.')));
}

/* The part before the sign, for mem_free, and the part after it. NULL if there is no sign. */
static char *split_width(const char *cell, const char **width) {
    const char *sign = widths_sign(cell);
    *width = sign ? sign + strlen(PLUS_OR_MINUS) : NULL;
    return sign ? mem_text(cell, (size_t)(sign - cell)) : NULL;
}

bool sheet_looks_numeric(const char *cell) {
    if (is_number(cell))
        return true;
    const char *width = NULL;
    char *mean = split_width(cell, &width);
    const bool numeric = mean && is_number(mean) && is_number(width);
    mem_free(mean);
    return numeric;
}

bool sheet_has_parameter(const sheet *s, const char *cell) {
    const task *t = s->source->t;
    return t->parameters && t->parameters->count && !t->options->given[OPTION_BASE] &&
           parameters_are_in(t, cell, strlen(cell));
}

/* One that is misspelled counts if it has an operator, so that it is refused where it stands. */
static bool looks_like_expression(const char *cell) {
    expression e;
    const bool parsed = expression_parse(NULL, &e, cell, strlen(cell));
    expression_clear(&e);
    return parsed || text_is_digit(*cell) || (strpbrk(cell, "+*^") && !strpbrk(cell, ",;|"));
}

bool sheet_looks_payoff(const sheet *s, const char *cell) {
    return sheet_looks_numeric(cell) ||
           (sheet_has_parameter(s, cell) && looks_like_expression(cell));
}

bool sheet_is_absent(const char *cell) {
    return !text_is_digit(*cell) &&
           text_choice(cell, "|nan|na|n/a|#n/a|<na>|null|none|-|\xE2\x80\x93|\xE2\x80\x94") >= 0;
}

/* For a cell that is too short to be costly, and has no marks between thousands. */
static bool parse_loosely(mpq_t value, const char *cell) {
    char copy[40];
    const size_t length = strlen(cell);
    if (length >= sizeof copy)
        return false;
    memcpy(copy, cell, length + 1);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    const char *exponent = strpbrk(copy, "eE");
    return (!exponent || strlen(exponent) < 6) &&
           number_parse(value, copy, length, sizeof copy) == NUMBER_OK;
}

size_t sheet_whole_number(const char *cell) {
    uint64_t number = 0;
    if (text_count(&number, cell, strlen(cell)))
        return (size_t)LESSER(number, SIZE_MAX);
    mpq_t value;
    mpq_init(value);
    const bool whole = parse_loosely(value, cell) && number_is_integer(value) &&
                       mpz_fits_uint_p(mpq_numref(value));
    const size_t result = whole ? mpz_get_ui(mpq_numref(value)) : SIZE_MAX;
    mpq_clear(value);
    return result;
}

double sheet_rough_number(const char *cell) {
    uint64_t number = 0;
    if (text_count(&number, cell, strlen(cell)))
        return (double)number;
    mpq_t value;
    mpq_init(value);
    const double rough = parse_loosely(value, cell) ? number_rough(value) : NAN;
    mpq_clear(value);
    return rough;
}

static char decimal_of(const char *cell) {
    if (!has_mark(cell))
        return '\0';
    const bool point = reads_with(cell, '.');
    return (char)(point == reads_with(cell, ',') ? 0 : point ? '.' : ',');
}

char sheet_decimal_of(const char *cell) {
    const char *width = NULL;
    char *mean = split_width(cell, &width);
    char mark = decimal_of(mean ? mean : cell);
    if (mean && !mark)
        mark = decimal_of(width);
    mem_free(mean);
    return mark;
}

/* The text as number_parse takes it, or NULL after an error that is not yet located. */
static const char *normalise(sheet *s, const char *text) {
    task *t = s->source->t;
    const bool comma = strchr(text, ',');
    if (!comma && s->decimal != ',' && (s->decimal || s->separator != ';'))
        return text;
    const bool settled = t->options->given[OPTION_DECIMAL] != NULL;
    const bool either = has_mark(text) && reads_with(text, '.') && reads_with(text, ',');
    /* Other cells can show that a mark is decimal, but not that it is never used so. */
    if (either && !settled && s->decimal != (comma ? ',' : '.')) {
        task_refuse(t, "in '%.40s' the %s could mark decimals or thousands", text,
                    comma ? "comma" : "point");
        source_offer_either(s->source, OPTION_DECIMAL, "point", "comma");
        return NULL;
    }
    if (rewrite(&s->scratch, text, (char)(s->decimal ? s->decimal : '.')) &&
        is_spelled_as_number(s->scratch.data))
        return s->scratch.data;
    if (!is_number(text))
        return text;
    task_refuse(t, "'%.40s' does not have the decimal %s %s; use one mark throughout", text,
                s->decimal == ',' ? "comma" : "point",
                settled ? "that --decimal names" : "of the other numbers");
    return NULL;
}

static bool locate(const sheet *s, const sheet_row *row, size_t column) {
    const char *heading = sheet_heading(s, column);
    char *place =
        *heading ? text_format("column '%.40s'", heading) : text_format("column %zu", column + 1);
    task_prefix(s->source->t, place, 0);
    mem_free(place);
    return task_locate(s->source->t, s->source->name, row->line);
}

bool sheet_number(sheet *s, mpq_t value, const char *text, const sheet_row *row, size_t column) {
    text = normalise(s, text);
    return (text && source_number(s->source, value, text, strlen(text))) || locate(s, row, column);
}

bool sheet_put(sheet *s, cells *into, size_t i, const char *text, const sheet_row *row,
               size_t column) {
    text = normalise(s, text);
    return (text && source_cell(s->source, into, i, text, strlen(text))) || locate(s, row, column);
}

static bool has_decimal_doubt(const sheet *s, const char *text) {
    for (const char *at = text + 1; *at; at++)
        if (text_is_digit(at[-1]) && text_is_digit(at[1]) &&
            (*at == ',' ? s->decimal == ',' || s->separator == ';'
                        : *at == '.' && s->decimal == ','))
            return true;
    return false;
}

/* As normalise. An expression's marks are never rewritten. */
static const char *normalise_payoff(sheet *s, const char *text) {
    if (!sheet_has_parameter(s, text) || is_number(text))
        return normalise(s, text);
    if (!has_decimal_doubt(s, text))
        return text;
    task_refuse(
        s->source->t,
        "the marks in '%.40s' are unclear where commas may be decimal; write fractions such "
        "as 3/2, and a space after a comma in min or max",
        text);
    return NULL;
}

bool sheet_payoff(sheet *s, mpq_t value, const char *text, const sheet_row *row, size_t column) {
    text = normalise_payoff(s, text);
    return (text && source_payoff(s->source, value, text, strlen(text))) || locate(s, row, column);
}

static bool put_mean(sheet *s, cells *into, size_t i, const char *text, const sheet_row *row,
                     size_t column) {
    text = normalise_payoff(s, text);
    return (text && source_payoff_cell(s->source, into, i, text, strlen(text))) ||
           locate(s, row, column);
}

bool sheet_put_payoff(sheet *s, cells *payoffs, size_t i, const char *text, const sheet_row *row,
                      size_t column) {
    const char *rest = NULL;
    char *mean = split_width(text, &rest);
    if (!mean)
        return put_mean(s, payoffs, i, text, row, column);
    mpq_t width;
    mpq_init(width);
    const bool ok = put_mean(s, payoffs, i, mean, row, column) &&
                    sheet_number(s, width, rest, row, column) &&
                    (widths_put(s->source, payoffs->count, i, width) || locate(s, row, column));
    mpq_clear(width);
    mem_free(mean);
    return ok;
}

/* Decides which format an input has. Each format makes a claim. What the user has told beats what
 * the file shows, that beats what an option or an extension merely asks for, and that beats what is
 * assumed from the file's shape. A claim holds even if its reading still needs an option. Where the
 * best claims tie, or there is none, the file is refused, with the readings as answers. */
#include "format/arbiter.h"

#include "base/memory.h"
#include "format/detect/dialect.h"
#include "format/detect/header.h"

enum { MOST_FORMATS = 16, MOST_TITLE_LINES = 100 };

typedef enum { CLAIM_NONE, CLAIM_ASSUMED, CLAIM_ASKED, CLAIM_SHOWN } claim;

typedef struct {
    const game_format *format;
    fit found;
    claim claimed;
    reading r;
    findings open;
    rtmx_error obstacle;
} candidate;

typedef struct {
    input in;
    column_notes *columns;
    candidate *all[MOST_FORMATS];
    size_t count;
} choice;

/* ---- What the user has said ---- */

static uint64_t options_given(const input *in) {
    uint64_t given = 0;
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        given |= input_options(in)->given[id] ? BIT(id) : 0;
    return given & ~(BIT(OPTION_INPUT) | BIT(OPTION_SNAP) | BIT(OPTION_SET) | COMMON_OPTIONS);
}

static bool is_allowed(const input *in, const game_format *f) {
    const input_choice named = input_options(in)->input;
    return named == INPUT_NONE || named == f->input || (f->allowed_by & BIT(named));
}

static bool takes_options(const input *in, const game_format *f) {
    return (options_given(in) & ~f->takes) == 0;
}

/* By --input, or failing that by the extension. */
static bool is_named(const input *in, const game_format *f) {
    if (input_options(in)->input != INPUT_NONE)
        return input_options(in)->input == f->input && !f->borrows_word;
    const char *dot = strrchr(in->source->name, '.');
    return dot && f->extensions && text_choice(dot + 1, f->extensions) >= 0 && takes_options(in, f);
}

static bool is_asked_for(const input *in, const game_format *f) {
    return is_named(in, f) || ((options_given(in) & f->picks) && takes_options(in, f));
}

static bool is_network(const game_format *f) {
    return f->takes & BIT(OPTION_BASE);
}

/* ---- Claims ---- */

task silent_task(const task *t, rtmx_options *options) {
    task silent = *t;
    options->note = NULL;
    options->offer = NULL;
    silent.options = options;
    silent.error = (rtmx_error){0};
    return silent;
}

static void candidate_free(candidate *one) {
    reading_clear(&one->r);
    findings_clear(&one->open);
    mem_free(one);
}

static claim claim_of(const input *in, const candidate *one) {
    if (!takes_options(in, one->format) || one->found == FIT_NO)
        return CLAIM_NONE;
    if (one->found >= FIT_SHOWN)
        return CLAIM_SHOWN;
    if (is_asked_for(in, one->format))
        return CLAIM_ASKED;
    return one->found == FIT_ASSUMED ? CLAIM_ASSUMED : CLAIM_NONE;
}

/* What the format refuses and assumes is kept apart, until it is chosen. */
static void try_format(choice *c, const game_format *f) {
    source *s = c->in.source;
    task *t = s->t;
    rtmx_options quiet = *t->options;
    task silent = silent_task(t, &quiet);
    const findings common = s->found;
    candidate *one = mem_new(1, sizeof *one);
    one->format = f;
    one->r.s = &c->in.rows;
    s->found = (findings){0};
    s->t = &silent;
    one->found = f->test ? f->test(&c->in) : f->propose(&one->r, &c->in.rows);
    s->t = t;
    one->open = s->found;
    s->found = common;
    one->obstacle = silent.error;
    one->claimed = claim_of(&c->in, one);
    if (silent.error.code == RTMX_CANCELLED)
        t->error = silent.error;
    if (one->found == FIT_NO && !(f->propose && is_asked_for(&c->in, f)))
        candidate_free(one);
    else
        c->all[c->count++] = one;
}

static void try_formats(choice *c, input_layer layer, bool suited) {
    for (const game_format *const *f = GAME_FORMATS; *f && task_ok(c->in.source->t); f++)
        if ((*f)->layer == layer && is_allowed(&c->in, *f) && takes_options(&c->in, *f) == suited)
            try_format(c, *f);
}

static bool is_complete(const candidate *one) {
    return one->obstacle.code == RTMX_OK;
}

/* By the claim, and then by the fit. A reading that is shown and complete beats one that is shown
 * and needs an option; among lesser claims, only a fault counts against a reading. */
static size_t strength(const candidate *one) {
    const bool sound = is_complete(one) || (one->open.question.count && one->claimed < CLAIM_SHOWN);
    return one->claimed == CLAIM_NONE ? 0
                                      : 16 * (size_t)one->claimed + 2 * (size_t)one->found + sound;
}

static candidate *strongest(const choice *c) {
    candidate *best = NULL;
    for (size_t k = 0; k < c->count; k++)
        best = strength(c->all[k]) > (best ? strength(best) : 0) ? c->all[k] : best;
    return best;
}

/* Formats that the options do not suit matter only for a refusal, so they may not need trying. */
static bool test_layer(choice *c, input_layer layer) {
    try_formats(c, layer, true);
    const candidate *best = strongest(c);
    if (!best || (is_network(best->format) && best->found < FIT_TOLD && layer == LAYER_SHEET))
        try_formats(c, layer, false);
    return c->count > 0;
}

static bool is_row_of_numbers(const char *line, const char *end) {
    bool digits = false;
    for (; line < end && *line != '\n'; line++) {
        if (!text_is_digit(*line) && !text_is_space(*line) && !strchr("+-.,;/eE", *line))
            return false;
        digits |= text_is_digit(*line);
    }
    return digits;
}

/* Looks for a format that announces itself, below any title or comments. A row of numbers is
 * neither, so the search ends there. */
static bool test_lines(choice *c) {
    input *in = &c->in;
    const char *end = input_end(in);
    size_t titles = 0;
    for (const char *line = in->source->data; line && titles < MOST_TITLE_LINES;
         line = memchr(line, '\n', (size_t)(end - line))) {
        while (line < end && text_is_space(*line))
            line++;
        in->start = line;
        if (line < end && test_layer(c, LAYER_LINE)) {
            if (titles)
                source_note(in->source, "the text above line %zu is taken for a title",
                            source_line(in->source, line));
            return true;
        }
        if (line == end || is_row_of_numbers(line, end))
            break;
        titles += *line != '#' && *line != '%' && *line != '/';
    }
    in->start = in->source->data;
    return false;
}

/* ---- Refusing ---- */

/* Adds the answers that lead to a candidate. A network that nothing shows also needs its game. */
static void offer_candidate(choice *c, const candidate *one) {
    source *s = c->in.source;
    const doubt *own = &one->open.question;
    doubt *all = &s->found.question;
    const bool named = c->in.rows.count && is_network(one->format);
    for (size_t k = 0; k < GREATER(own->count, is_complete(one)) && all->count < MOST_ANSWERS;
         k++) {
        argument_list *answer = &all->answers[all->count++];
        arguments_add(answer, &own->answers[k]);
        if (named || !own->count)
            arguments_put(answer, OPTION_INPUT, option_word(OPTION_INPUT, one->format->input));
        if (named && one->found < FIT_SHOWN && !(options_given(&c->in) & one->format->picks))
            arguments_put(answer, OPTION_BASE, "pd");
    }
}

/* Offers every candidate that the options suit, if it fits this well or is asked for. */
static bool offer_rivals(choice *c, const candidate *except, fit least) {
    for (size_t k = 0; k < c->count; k++) {
        const candidate *one = c->all[k];
        if (one != except && takes_options(&c->in, one->format) &&
            (one->found >= least || (one->claimed && least <= FIT_ASSUMED)))
            offer_candidate(c, one);
    }
    return false;
}

static bool refuse_open(choice *c, const char *sentence) {
    source *s = c->in.source;
    source_refuse(s, c->in.rows.count ? c->in.rows.rows[0].line : 0, "%s", sentence);
    return offer_rivals(c, NULL, FIT_POSSIBLE);
}

static bool refuse_options(choice *c, const game_format *f) {
    source *s = c->in.source;
    char *where = text_format("for %s, as this file seems to be", f->what);
    task_forbid(s->t, options_given(&c->in) & ~f->takes, where);
    mem_free(where);
    return task_locate(s->t, s->name, c->in.rows.count ? sheet_top_line(&c->in.rows) : 0);
}

/* No format has a claim. */
static bool refuse_unclaimed(choice *c) {
    source *s = c->in.source;
    const candidate *blocked = NULL;
    size_t possible = 0;
    for (size_t k = 0; k < c->count; k++)
        if (c->all[k]->found >= FIT_ASSUMED)
            return refuse_options(c, c->all[k]->format);
    for (size_t k = 0, most = 0; k < c->count; k++) {
        const candidate *one = c->all[k];
        const bool offered = one->found == FIT_POSSIBLE && takes_options(&c->in, one->format);
        const size_t urgency = is_named(&c->in, one->format)                  ? 4
                               : offered && one->r.columns[ROLE_PAYOFF].count ? 3
                               : is_asked_for(&c->in, one->format)            ? 2
                                                                              : offered;
        possible += offered && (is_complete(one) || one->open.question.count);
        blocked = !is_complete(one) && urgency > most ? one : blocked;
        most = blocked == one ? urgency : most;
    }
    if (!blocked || possible > (blocked->open.question.count > 0))
        return refuse_open(c, possible ? "the file does not show which game it holds"
                                       : "the file does not seem to hold a game; rtmx(5) describes "
                                         "the formats, and --input names one");
    s->t->error = blocked->obstacle;
    return offer_rivals(c, NULL, FIT_POSSIBLE);
}

/* ---- Reading ---- */

static void adopt(source *s, candidate *one) {
    for (size_t k = 0; k < one->open.count; k++)
        *MEM_PUSH(s->found.assumed, s->found.count) = one->open.assumed[k];
    one->open.count = 0;
    arguments_add(&s->found.pins, &one->open.pins);
}

static bool read_as(choice *c, const game_format *f, reading *r, rtmx_game **game) {
    source *s = c->in.source;
    if (!takes_options(&c->in, f))
        return refuse_options(c, f);
    char *columns = NULL;
    if (r && f->propose) {
        reading_pin(r, f->takes);
        sheet_note_titles(r->s);
        columns = reading_account(r);
        if (c->columns)
            c->columns->notes = reading_notes(&c->columns->count, r);
    }
    c->in.chosen = r;
    if (f->read(&c->in, game) && f->input != INPUT_NONE)
        arguments_put(&s->found.pins, OPTION_INPUT, option_word(OPTION_INPUT, f->input));
    if (columns && *columns)
        source_account(s, "%s", columns);
    mem_free(columns);
    return task_ok(s->t);
}

/* Any two columns could be edges, so a network gives way to a table that fits as well. */
static const candidate *table_in_the_way(const choice *c, const candidate *best) {
    for (size_t k = 0; k < c->count && is_network(best->format) && best->format->propose; k++)
        if (!is_network(c->all[k]->format) && c->all[k]->found >= GREATER(FIT_ASSUMED, best->found))
            return c->all[k];
    return NULL;
}

static bool decide(choice *c, rtmx_game **game) {
    source *s = c->in.source;
    candidate *best = strongest(c);
    if (!best)
        return refuse_unclaimed(c);
    const candidate *table = table_in_the_way(c, best);
    if (table && !takes_options(&c->in, table->format)) {
        refuse_options(c, table->format);
        return source_offer(s, OPTION_INPUT, option_word(OPTION_INPUT, best->format->input));
    }
    size_t equals = 0;
    for (size_t k = 0; k < c->count; k++)
        equals += strength(c->all[k]) == strength(best) &&
                  (is_complete(best) || c->all[k]->open.question.count);
    if (equals > 1 || table)
        return refuse_open(c, "the file can be read in more than one way");
    if (is_complete(best)) {
        adopt(s, best);
        return read_as(c, best->format, &best->r, game);
    }
    s->t->error = best->obstacle;
    s->found.question = best->open.question;
    best->open.question = (doubt){0};
    return offer_rivals(c, best, s->found.question.count ? FIT_ASSUMED : FIT_TOLD);
}

/* A format that announces itself, which the user asks for although its test has failed. */
static const game_format *named_format(const input *in, input_layer layer) {
    for (const game_format *const *f = GAME_FORMATS; *f; f++)
        if ((*f)->layer == layer && is_named(in, *f))
            return *f;
    return NULL;
}

/* Its reader says what is wrong. If only the extension named it, the content may be a sheet. */
static bool read_named(choice *c, const game_format *f, rtmx_game **game) {
    source *s = c->in.source;
    return read_as(c, f, NULL, game) ||
           (f->layer == LAYER_LINE && !s->t->options->given[OPTION_INPUT] &&
            source_offer(s, OPTION_INPUT, "csv"));
}

/* A first row such as "c,d" could be headings, or parameters. */
static bool first_row_is_clear(const sheet *s) {
    bool headings = !s->source->t->options->given[OPTION_HEADER] &&
                    sheet_has_parameter(s, sheet_cell(s, s->rows, s->rows->width - 1));
    for (size_t c = 0; headings && c < s->rows->width; c++)
        headings = heading_is_all(sheet_cell(s, s->rows, c),
                                  TAG(COOPERATE) | TAG(DEFECT) | TAG(PLAYERS)) &&
                   !strpbrk(sheet_cell(s, s->rows, c), "+-*/,");
    return !headings ||
           source_refuse(s->source, s->rows->line, "these words could be headings or parameters") ||
           source_offer_either(s->source, OPTION_HEADER, "yes", "no");
}

static bool read_layers(choice *c, rtmx_game **game) {
    source *s = c->in.source;
    for (input_layer layer = LAYER_BYTES; layer < LAYER_SHEET; layer++) {
        if (layer == LAYER_BYTES ? test_layer(c, layer) : source_decode(s) && test_lines(c))
            return task_ok(s->t) && decide(c, game);
        if (!task_ok(s->t))
            return false;
        if (named_format(&c->in, layer))
            return read_named(c, named_format(&c->in, layer), game);
    }
    if (!sheet_open(&c->in.rows, s) || !first_row_is_clear(&c->in.rows))
        return false;
    test_layer(c, LAYER_SHEET);
    return task_ok(s->t) && decide(c, game);
}

bool arbiter_read(source *s, rtmx_game **game, column_notes *columns) {
    choice c = {.in = {.source = s, .start = s->data}, .columns = columns};
    read_layers(&c, game);
    for (size_t k = 0; k < c.count; k++)
        candidate_free(c.all[k]);
    sheet_clear(&c.in.rows);
    return task_ok(s->t) && source_settle(s);
}

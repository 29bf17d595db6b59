/* A game in JSON: an object with "payoffs", or the nested list alone, which may be as NumPy prints
 * it. */
#include <string.h>

#include "base/memory.h"
#include "format/cell/widths.h"
#include "format/detect/dialect.h"
#include "format/detect/propose.h"
#include "format/input/json.h"
#include "format/table/tables.h"

typedef struct {
    source *s;
    size_t rank, shape[LIMIT_NESTING], stride[LIMIT_NESTING];
    const json *root;
} nested;

/* Once every list is known to have its proper length, a payoff's place follows from its indices. */
static bool check_shape(nested *list, const json *value, size_t depth) {
    if (depth == list->rank)
        return json_is_scalar(value) ||
               source_refuse_at(list->s, value->text, "a payoff is %s; put a number there",
                                value->type == JSON_NULL ? "null" : "not a number");
    if (value->type != JSON_ARRAY || value->length != list->shape[depth])
        return source_refuse_at(
            list->s, value->text,
            "expected a list of %zu, like the first at this depth; make them all alike",
            list->shape[depth]);
    JSON_EACH(item, value) {
        if (!check_shape(list, item, depth + 1))
            return false;
    }
    return true;
}

static bool measure(nested *list, source *s, const json *root) {
    *list = (nested){.s = s, .root = root};
    for (const json *value = root; value->type == JSON_ARRAY; value++) {
        if (value->length == 0)
            return source_refuse_at(s, value->text, "a list of payoffs is empty; fill it in");
        list->stride[list->rank] = value[1].extent;
        list->shape[list->rank++] = value->length;
    }
    return check_shape(list, root, 0);
}

static bool put_payoff(source *s, cells *payoffs, size_t i, const json *value) {
    if (value->type != JSON_STRING ||
        number_parse(NULL, value->text, value->length, SIZE_MAX) != NUMBER_MALFORMED)
        return source_payoff_cell(s, payoffs, i, value->text, value->length);
    char *text = json_text(value);
    const bool ok = widths_read_cell(s, payoffs, i, text);
    mem_free(text);
    return ok;
}

static bool fill(const nested *list, const layout *l, rtmx_game *game) {
    uint32_t profile[LIMIT_TABLE_PLAYERS] = {0};
    size_t index = 0;
    do {
        const json *first = list->root + list->rank + layout_offset(l, profile, 0);
        for (size_t j = 0; j < game->players; j++) {
            const json *value = l->mirrored ? list->root + list->rank + layout_offset(l, profile, j)
                                            : first + j * l->player_stride;
            if (!put_payoff(list->s, table_cells(game), index++, value))
                return task_locate(list->s->t, list->s->name, source_line(list->s, value->text));
        }
    } while (game_next_profile(profile, game, true));
    return true;
}

static bool is_list(source *s, const json *list, size_t count, const char *what) {
    return (list->type == JSON_ARRAY && list->length == count) ||
           source_refuse_at(s, list->text,
                            "the payoffs call for a list of %zu %s; make the two agree", count,
                            what);
}

static char **read_names(source *s, const json *list, size_t count, const char *what) {
    if (!list || list->type == JSON_NULL || !is_list(s, list, count, what))
        return NULL;
    char **names = mem_new(count, sizeof *names);
    size_t k = 0;
    JSON_EACH(name, list) {
        if (json_is_scalar(name))
            names[k++] = json_text(name);
        else
            source_refuse_at(s, name->text, "a name is not text; put it in double quotes");
    }
    return names;
}

static void read_labels(source *s, const json *root, rtmx_game *game) {
    const json *title = json_get(s, root, "title");
    const json *actions = json_get(s, root, "actions");
    game->title = json_is_scalar(title) ? json_text(title) : NULL;
    game->player_names = read_names(s, json_get(s, root, "players"), game->players, "players");
    if (!actions || actions->type == JSON_NULL ||
        !is_list(s, actions, game->players, "lists of actions"))
        return;
    size_t i = 0;
    JSON_EACH(list, actions) {
        game->action_names[i] = read_names(s, list, game->actions[i], "actions");
        i++;
    }
}

static bool same_text(const json *a, const json *b) {
    return a->length == b->length && memcmp(a->text, b->text, a->length) == 0;
}

/* Whether a 2 by 2 by 2 list is a symmetric game if this axis is the players'. */
static bool is_symmetric_along(const nested *list, size_t axis) {
    const size_t *stride = list->stride + (axis == 0);
    const json *first = list->root + list->rank;
    for (size_t a = 0; a < 2; a++)
        for (size_t b = 0; b < 2; b++)
            if (!same_text(first + a * stride[0] + b * stride[1],
                           first + list->stride[axis] + b * stride[0] + a * stride[1]))
                return false;
    return true;
}

/* Where the shape fits both ways, the players come last, as rtmx writes them. That is only assumed
 * for a list that was written as JSON, and in which no symmetry speaks for either way. */
static player_axis usual_axis(source *s, const nested *list, bool as_written, bool printed) {
    if (as_written || list->rank < 3 || list->shape[0] != list->rank - 1 ||
        list->shape[list->rank - 1] != list->rank - 1 || s->t->options->given[OPTION_PLAYER_AXIS])
        return AXIS_LAST;
    const bool small = list->rank == 3 && list->shape[1] == 2;
    const bool first = small && is_symmetric_along(list, 0);
    const bool last = small && is_symmetric_along(list, 2);
    if (printed || first != last)
        return printed || first ? AXIS_ASK : AXIS_LAST;
    source_assume(
        s, source_line(s, list->root->text),
        "the list is taken for payoffs[a1][a2]...[player], though the players could come first");
    source_offer_either(s, OPTION_PLAYER_AXIS, "last", "first");
    return AXIS_LAST;
}

static bool read_document(source *s, rtmx_game **game, const json *root, bool printed) {
    const json *payoffs = root->type == JSON_OBJECT ? json_get(s, root, "payoffs") : root;
    nested list;
    layout l;
    if (!json_is(payoffs, JSON_ARRAY))
        return source_refuse_at(s, root->text,
                                "%s; a game is {\"payoffs\": payoffs[a1][a2]...[player]}",
                                json_get(s, root, "certificate")
                                    ? "this is a result, which rtmx verify GAME RESULT reads"
                                    : "there is no list of payoffs");
    if (!task_ok(s->t) || !measure(&list, s, payoffs))
        return false;
    const bool as_written = json_get(s, root, "players") && json_get(s, root, "actions");
    const size_t line = source_line(s, payoffs->text);
    if (!layout_of_shape(s, &l, list.shape, list.stride, list.rank,
                         usual_axis(s, &list, as_written, printed)))
        return task_locate(s->t, s->name, line);
    if (!table_begin(s, game, l.players, l.actions, line) || !fill(&list, &l, *game))
        return false;
    read_labels(s, root, *game);
    json_account_keys(s, root, "payoffs|players|actions|title");
    return task_ok(s->t);
}

static bool read_json(input *in, rtmx_game **game) {
    source *s = in->source;
    const size_t size = s->size;
    const char *start = sheet_skip_call(in->start, input_end(in));
    while (start > in->start && s->data + s->size > start && s->data[s->size - 1] != ']')
        s->size--; /* the rest of the call, such as ", dtype=float32)" */
    const bool printed = start > in->start || !memchr(start, ',', (size_t)(input_end(in) - start));
    source_account(s, printed ? "a printed array" : "JSON");
    json *root = json_parse(s, start);
    if (root)
        read_document(s, game, root, printed);
    mem_free(root);
    s->size = size;
    return task_ok(s->t);
}

/* One matrix in JSON's own spelling, and nothing after it. Others are read as rows of cells. */
static bool is_lone_matrix(const input *in) {
    const char *end = input_end(in);
    size_t depth = 0;
    bool commas = false;
    const char *at = in->start;
    for (bool inside = *at == '['; inside && at<end; inside = depth> 0, at++) {
        depth += *at == '[' || *at == '(';
        depth -= *at == ']' || *at == ')';
        commas |= *at == ',';
    }
    return commas && !memchr(at, '[', (size_t)(end - at));
}

static bool is_adjacency(const input *in) {
    if (input_options(in)->symmetric || input_options(in)->given[OPTION_INPUT])
        return false;
    sheet rows;
    reading r = {.s = &rows};
    const bool shown = sheet_open(&rows, in->source) && propose_adjacency(&r, &rows) == FIT_SHOWN;
    in->source->t->error = (rtmx_error){0};
    reading_clear(&r);
    sheet_clear(&rows);
    return shown;
}

static fit test_json(input *in) {
    const char *end = input_end(in);
    const char *start = sheet_skip_call(in->start, end);
    const char *next = start + (start < end);
    while (next < end && text_is_space(*next))
        next++;
    if (next == end || !((*start == '{' && start == in->start && strchr("\"}/'", *next)) ||
                         (*start == '[' && strchr("[(]", *next))))
        return FIT_NO;
    if (!sheet_opens_matrix(in->start, end))
        return FIT_SHOWN;
    bool network = input_options(in)->edges != NULL;
    for (option_id id = OPTION_GAME; id < GAME_OPTIONS; id++)
        network |= (GRAPH_PICKS & BIT(id)) && input_options(in)->given[id];
    return !network && is_lone_matrix(in) && !is_adjacency(in) ? FIT_SHOWN : FIT_NO;
}

const game_format JSON_FORMAT = {.what = "a JSON file",
                                 .layer = LAYER_LINE,
                                 .input = INPUT_JSON,
                                 .extensions = "json",
                                 .takes = TABLE_OPTIONS | BIT(OPTION_PLAYER_AXIS),
                                 .test = test_json,
                                 .read = read_json};

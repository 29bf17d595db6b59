/* A game in JSON: an object with "payoffs", or the nested list alone. */
#include "base/memory.h"
#include "format/json.h"
#include "format/read.h"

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

static bool fill(const nested *list, const layout *l, rtmx_game *game) {
    uint32_t profile[LIMIT_TABLE_PLAYERS] = {0};
    size_t index = 0;
    do {
        const json *first = list->root + list->rank + layout_offset(l, profile, 0);
        for (size_t j = 0; j < game->players; j++) {
            const json *value = l->mirrored ? list->root + list->rank + layout_offset(l, profile, j)
                                            : first + j * l->player_stride;
            if (!source_cell(list->s, table_cells(game), index++, value->text, value->length))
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

static void read_document(source *s, rtmx_game **game, const json *root) {
    const json *payoffs = root->type == JSON_OBJECT ? json_get(s, root, "payoffs") : root;
    nested list;
    layout l;
    if (!json_is(payoffs, JSON_ARRAY)) {
        source_refuse_at(s, root->text, "%s; a game is {\"payoffs\": payoffs[a1][a2]...[player]}",
                         json_get(s, root, "certificate")
                             ? "this is a result, which rtmx verify GAME RESULT reads"
                             : "there is no list of payoffs");
        return;
    }
    if (!task_ok(s->t) || !measure(&list, s, payoffs))
        return;
    if (!layout_of_shape(s->t, &l, list.shape, list.stride, list.rank, AXIS_LAST) ||
        !table_new(s->t, game, l.players, l.actions)) {
        task_prefix(s->t, s->name, source_line(s, payoffs->text));
        return;
    }
    if (root == payoffs && !l.mirrored && list.shape[0] == list.shape[list.rank - 1] &&
        !s->t->options->text[OPTION_PLAYER_AXIS])
        source_note(s, "read as payoffs[a1][a2]...[player]; if the players come first, add "
                       "--player-axis first");
    if (fill(&list, &l, *game))
        read_labels(s, root, *game);
}

bool read_json(source *s, rtmx_game **game, const char *start) {
    if (!source_allow(s, BIT(OPTION_SYMMETRIC) | BIT(OPTION_PLAYER_AXIS), "a JSON file"))
        return false;
    json *root = json_parse(s, start);
    if (root)
        read_document(s, game, root);
    mem_free(root);
    return task_ok(s->t);
}

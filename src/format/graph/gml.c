/* GML: keys, each followed by a number, a string in quotes, or a list of more keys in brackets. */
#include "base/memory.h"
#include "format/graph/document.h"
#include "format/graph/graph.h"

enum { MOST_OPENING_KEYS = 20 };

typedef enum { TOKEN_END, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_WORD, TOKEN_STRING } token_kind;

typedef struct {
    slice key, value;
    token_kind kind; /* of the value */
} pair;

typedef struct {
    scanner p;
    document d;
} gml;

/* ---- Syntax ---- */

static token_kind next_token(scanner *p, slice *text) {
    *text = slice_of("");
    if (!scan_skip(p, "#"))
        return TOKEN_END;
    *text = (slice){p->at++, 1};
    if (*text->text == '[' || *text->text == ']')
        return *text->text == '[' ? TOKEN_OPEN : TOKEN_CLOSE;
    if (*text->text == '"')
        return (*text = scan_past(p, "\"")).text ? TOKEN_STRING : TOKEN_END;
    while (p->at < p->end && !text_is_space(*p->at) && *p->at != '[' && *p->at != ']' &&
           *p->at != '"')
        p->at++;
    text->length = (size_t)(p->at - text->text);
    return TOKEN_WORD;
}

static bool is_key(token_kind kind, slice word) {
    return kind == TOKEN_WORD && (uint8_t)*word.text >= 'A';
}

static bool refuse_cut(scanner *p) {
    return scan_refuse(p, "the file ends inside a list or a string; check that it is whole, and "
                          "that each [ and \" is closed");
}

/* False at the end of the list, or after an error. The outermost list ends with the file. */
static bool next_pair(scanner *p, pair *next, bool outermost) {
    if (!task_ok(p->source->t) || (outermost && !scan_skip(p, "#")))
        return false;
    const token_kind kind = next_token(p, &next->key);
    if (kind == TOKEN_CLOSE && !outermost)
        return false;
    if (kind != TOKEN_END && !is_key(kind, next->key))
        return scan_refuse(p,
                           "found '%.*s' where a key such as node or edge belongs; give each key "
                           "one value, with text in double quotes",
                           SLICE_SHOWN(next->key));
    next->kind = next_token(p, &next->value);
    if (next->kind == TOKEN_CLOSE)
        return scan_refuse(p, "the key '%.*s' has no value; give it one", SLICE_SHOWN(next->key));
    return next->kind != TOKEN_END || refuse_cut(p);
}

static bool refuse_nesting(scanner *p) {
    return scan_refuse(p, "this is a graph within a graph; keep one in each file");
}

static bool skip_value(scanner *p, const pair *one) {
    slice text;
    if (one->kind == TOKEN_OPEN && slice_is(one->key, "graph|node|edge"))
        return refuse_nesting(p);
    for (size_t depth = one->kind == TOKEN_OPEN; depth;) {
        const token_kind kind = next_token(p, &text);
        if (kind == TOKEN_END)
            return refuse_cut(p);
        depth = depth + (kind == TOKEN_OPEN) - (kind == TOKEN_CLOSE);
    }
    return true;
}

/* ---- The graph ---- */

static bool take_once(scanner *p, slice *value, const pair *one) {
    if (value->text)
        return scan_refuse(p, "'%.*s' is given twice; keep one", SLICE_SHOWN(one->key));
    *value = one->value;
    return true;
}

static bool take_direction(scanner *p, direction *way, const pair *one) {
    const int32_t choice = slice_choice(one->value, "0|1|false|true");
    *way = choice % 2 ? DIRECTION_ONE_WAY : DIRECTION_BOTH_WAYS;
    return choice >= 0 ||
           scan_refuse(p, "directed is '%.*s'; make it 0 or 1", SLICE_SHOWN(one->value));
}

static bool read_node(gml *f) {
    const size_t line = f->p.line;
    slice id = {0};
    slice label = {0};
    slice name = {0};
    bool group = false;
    for (pair one; next_pair(&f->p, &one, false);) {
        if (one.kind == TOKEN_OPEN)
            skip_value(&f->p, &one);
        else if (slice_is(one.key, "id"))
            take_once(&f->p, &id, &one);
        else if (slice_is(one.key, "label"))
            label = one.value;
        else if (slice_is(one.key, "name"))
            name = one.value;
        else if (slice_is(one.key, "isgroup"))
            group = slice_is(one.value, "1");
    }
    if (group)
        document_group(&f->d, id);
    if (group || !task_ok(f->p.source->t) || !document_node(&f->d, id, line))
        return false;
    if (label.length || name.length)
        graph_label(&f->d.g, (uint32_t)f->d.g.nodes - 1, slice_label(label.length ? label : name));
    return true;
}

static bool read_edge(gml *f) {
    const size_t line = f->p.line;
    attributes *values = &f->d.values;
    slice ends[2] = {{0}};
    direction way = DIRECTION_UNSAID;
    for (pair one; next_pair(&f->p, &one, false);) {
        const int32_t end = slice_choice(one.key, "source|target");
        if (one.kind == TOKEN_OPEN && skip_value(&f->p, &one))
            attribute_set(values, attribute_named(values, one.key), f->d.g.count,
                          slice_of("[...]"));
        else if (end >= 0)
            take_once(&f->p, &ends[end], &one);
        else if (slice_is(one.key, "directed"))
            take_direction(&f->p, &way, &one);
        else
            attribute_set(values, attribute_named(values, one.key), f->d.g.count, one.value);
    }
    if (!ends[0].text || !ends[1].text)
        return source_refuse(f->p.source, line, "this edge lacks a source or a target; give both");
    const uint32_t from = document_end_at(&f->d, ends[0]);
    return graph_add(&f->d.g, from, document_end_at(&f->d, ends[1]), way, line);
}

static void read_graph(gml *f) {
    for (pair one; next_pair(&f->p, &one, false);) {
        if (one.kind == TOKEN_OPEN && slice_is(one.key, "node"))
            read_node(f);
        else if (one.kind == TOKEN_OPEN && slice_is(one.key, "edge"))
            read_edge(f);
        else if (slice_is(one.key, "directed"))
            take_direction(&f->p, &f->d.g.way, &one);
        else if (slice_is(one.key, "multigraph"))
            f->d.g.summing = slice_is(one.value, "1|true");
        else
            skip_value(&f->p, &one);
    }
    if (f->d.g.summing && f->d.g.way == DIRECTION_UNSAID) /* NetworkX says only if it is directed */
        f->d.g.way = DIRECTION_BOTH_WAYS;
}

static void read_file(gml *f) {
    size_t graphs = 0;
    for (pair one; next_pair(&f->p, &one, true);) {
        if (one.kind != TOKEN_OPEN || !slice_is(one.key, "graph|node|edge"))
            skip_value(&f->p, &one);
        else if (!slice_is(one.key, "graph"))
            scan_refuse(&f->p, "this %.*s is outside the graph; look above for a ] too many",
                        SLICE_SHOWN(one.key));
        else if (graphs++)
            scan_refuse(&f->p, "a second graph starts here; keep one in each file");
        else
            read_graph(f);
    }
    if (!graphs)
        scan_refuse(&f->p, "there is no graph [ ... ] in this file; check that it is GML");
}

static bool read_gml(input *in, rtmx_game **game) {
    gml f = {.p = scan_input(in)};
    if (document_begin(&f.d, in->source, "GML"))
        read_file(&f);
    return document_end(&f.d, game);
}

/* Keys such as Creator and Version may come before the graph. */
static fit test_gml(input *in) {
    scanner p = scan_peek(in);
    for (size_t k = 0; k < MOST_OPENING_KEYS && *in->start != '#'; k++) {
        slice key;
        slice value;
        const token_kind first = next_token(&p, &key);
        if (!is_key(first, key))
            break;
        const token_kind kind = next_token(&p, &value);
        if (kind == TOKEN_OPEN && slice_is(key, "graph"))
            return FIT_SHOWN;
        if (kind != TOKEN_STRING && (kind != TOKEN_WORD || !text_is_digit(*value.text)))
            break;
    }
    return FIT_NO;
}

const game_format GML_FORMAT = {.what = "a GML file",
                                .layer = LAYER_LINE,
                                .input = INPUT_GML,
                                .extensions = "gml",
                                .takes = GRAPH_OPTIONS | BIT(OPTION_EDGES),
                                .test = test_gml,
                                .read = read_gml};

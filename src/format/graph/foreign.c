/* Formats of networks that are not read. Their lines could pass for edges, so they are recognised
 * and told what they are. */
#include "base/index.h"
#include "base/memory.h"
#include "format/graph/graph.h"
#include "format/input/scan.h"

static bool opens_dot(scanner p, slice first, slice second) {
    if (!slice_is(first, "strict|graph|digraph"))
        return slice_is(first, "graph{|digraph{");
    if (!second.text)
        return scan_skip(&p, "") && *p.at == '{';
    scan_rest(&p);
    const slice line = slice_trim((slice){second.text, (size_t)(p.at - second.text)});
    const char *brace = memchr(line.text, '{', line.length);
    const char *last = line.text + line.length - 1;
    /* NetworkX's "graph paper {}" is an edge. */
    return brace && (brace == last || text_is_space(brace[1]));
}

/* "NODES EDGES" and perhaps a 1 for weights, and then each node's neighbours without the node. */
static bool is_metis(scanner p) {
    uint64_t sizes[3] = {0};
    size_t given = 0;
    for (slice word; (word = scan_word(&p)).text; given++)
        if (given == 3 || !text_count(&sizes[given], word.text, word.length))
            return false;
    if (given < 2 || sizes[2] > 1 || sizes[1] > (uint64_t)(p.end - p.at))
        return false;
    const uint64_t promised = sizes[1] * (sizes[2] ? 4 : 2);
    uint64_t words = 0;
    size_t widest = 0;
    size_t lines = 0;
    for (; lines <= sizes[0] && words <= promised && scan_skip(&p, "%"); lines++) {
        size_t width = 0;
        while (scan_word(&p).text)
            width++;
        words += width;
        widest = GREATER(widest, width);
    }
    return lines == sizes[0] && words == promised && words != lines * widest;
}

/* "# NODE", and then a neighbour and perhaps a weight on each line. Unlike a comment, some such
 * node is a neighbour of another. */
static bool is_lgl(scanner p) {
    key_index neighbours = {0};
    slice node = {0};
    bool fits = scan_sees(&p, "# ");
    bool linked = false;
    for (size_t pass = 0; pass < 2; pass++)
        for (scanner q = p; fits && scan_skip(&q, "");) {
            const slice first = scan_word(&q);
            const slice second = scan_word(&q);
            const bool marked = slice_is(first, "#");
            node = marked ? second : node;
            fits = first.text && node.text && !scan_word(&q).text &&
                   (marked || first.length != node.length ||
                    memcmp(first.text, node.text, node.length) != 0);
            if (fits && marked)
                linked |= index_has(&neighbours, node.text, node.length);
            else if (fits)
                index_add(&neighbours, first.text, first.length);
        }
    index_clear(&neighbours);
    return fits && linked;
}

/* "NUMBER LABEL" for each node, a # alone, and then the edges. */
static bool is_tgf(scanner p) {
    uint64_t number = 0;
    for (size_t nodes = 0; scan_skip(&p, ""); nodes++) {
        const slice first = scan_word(&p);
        const slice second = scan_word(&p);
        if (slice_is(first, "#"))
            return nodes > 1 && !second.text && scan_skip(&p, "") && text_is_digit(*p.at);
        if (!second.length || text_is_digit(*second.text) ||
            !text_count(&number, first.text, first.length))
            return false;
        scan_rest(&p);
    }
    return false;
}

static const char *foreign_name(const input *in) {
    scanner p = scan_peek(in);
    const char *dot = strrchr(in->source->name, '.');
    const bool top = in->start == in->source->data;
    if ((dot && text_same(dot, ".lgl") && *p.at == '#') || (top && is_lgl(p)))
        return "LGL";
    if (top && is_tgf(p))
        return "TGF";
    if (scan_sees(&p, "nodedef>"))
        return "GDF";
    if (is_metis(p))
        return "METIS";
    const slice first = scan_word(&p);
    scanner rest = p;
    const slice second = scan_word(&p);
    if (slice_is(first, "leda.graph"))
        return "LEDA";
    if (slice_is(first, "p") && slice_is(second, "edge|col|sp|max|min") && scan_word(&p).text &&
        scan_word(&p).text)
        return "DIMACS";
    if (slice_is(first, "dl|dl,") && scan_skip(&rest, "") &&
        (scan_sees(&rest, "n=") || scan_sees(&rest, "n =") || scan_sees(&rest, "nr")))
        return "UCINET DL";
    return opens_dot(p, first, second) ? "Graphviz DOT" : NULL;
}

static fit test_foreign(input *in) {
    return foreign_name(in) ? FIT_SHOWN : FIT_NO;
}

static bool refuse_foreign(input *in, rtmx_game **game) {
    (void)game;
    return source_refuse_at(
        in->source, in->start,
        "this is a network in the %s format; convert it to GraphML, GML or Pajek",
        foreign_name(in));
}

const game_format FOREIGN_GRAPH_FORMAT = {.what = "a network in another format",
                                          .layer = LAYER_LINE,
                                          .input = INPUT_NONE,
                                          .takes = UINT64_MAX,
                                          .test = test_foreign,
                                          .read = refuse_foreign};

/* A transfer matrix as arrows between the nodes of a network, with its bottleneck in colour. */
#include <math.h>

#include "base/memory.h"
#include "report/svg/layout.h"
#include "report/svg/svg.h"

enum { MOST_NODES = 60, MOST_ARROWS = 200, MOST_LABELLED = 24, LONGEST_NAME = 12 };
enum { RADIUS = 15, ROOM = 56, CHARACTER = 8, LEFT = 30, TOP = 90, KEY_HEIGHT = 90 };

static const char LINK_COLOUR[] = "#c8c8c8";

/* A node's fill and its meaning, by its part in the bottleneck. They also differ in grey. */
static const char *const PARTS[][2] = {{"#ffffff", NULL},
                                       {"#f5b041", "to be persuaded"},
                                       {"#0b5394", "able to pay them"},
                                       {"#7b3f61", "persuaded and paying"}};

typedef struct {
    FILE *out;
    const rtmx_game *game;
    const matrix *shares;
    spot *at;        /* of each player, in the layout */
    double stretch;  /* of the layout from left to right, which makes room for long names */
    double greatest; /* of the shares that are paid */
} network;

static mpq_srcptr paid(const matrix *shares, uint32_t from, uint32_t to) {
    return from == to ? NULL : matrix_share(shares, from, to);
}

static size_t count_arrows(const matrix *shares) {
    const uint32_t n = shares->symmetry.players;
    size_t count = 0;
    for (uint32_t k = 0; k < n * n; k++)
        count += paid(shares, k / n, k % n) != NULL;
    return count;
}

bool network_is_legible(const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    return words_of(game).neighbours && result->shares && game->players <= MOST_NODES &&
           count_arrows(result->shares) <= MOST_ARROWS;
}

/* A payment is a tight link, and neighbours who pay each other nothing have a loose one. */
static link_kind *links_of(const network *g) {
    const uint32_t n = g->game->players;
    link_kind *links = mem_new((size_t)n * n, sizeof *links);
    runs list = {0};
    for (uint32_t i = 0; i < n; i++) {
        words_of(g->game).neighbours(&list, g->game, i, true);
        for (size_t k = 0; k < list.count; k++)
            links[i * n + list.items[k].first] = links[list.items[k].first * n + i] = LINK_LOOSE;
    }
    runs_clear(&list);
    for (uint32_t k = 0; k < n * n; k++)
        if (paid(g->shares, k / n, k % n) || paid(g->shares, k % n, k / n))
            links[k] = LINK_TIGHT;
    return links;
}

static char *name_of(const network *g, uint32_t player) {
    name_buffer buffer;
    return text_label(game_player(&buffer, g->game, player), LONGEST_NAME);
}

static spot on_page(const network *g, spot at) {
    return (spot){LEFT + (at.x + RADIUS) * g->stretch, TOP + at.y};
}

/* ---- Shapes, at places on the page ---- */

static spot beside(spot at, spot from, spot to, double offset) {
    const double part = offset / spot_distance(from, to);
    return (spot){at.x - (to.y - from.y) * part, at.y + (to.x - from.x) * part};
}

static void write_point(FILE *out, char command, spot at) {
    fprintf(out, "%c%ld %ld", command, lround(10 * at.x), lround(10 * at.y));
}

static void draw_line(FILE *out, spot from, spot to, const char *colour, double width) {
    fprintf(out, "<path transform=\"scale(0.1)\" stroke=\"%s\" stroke-width=\"%ld\" d=\"", colour,
            lround(10 * width));
    write_point(out, 'M', from);
    write_point(out, 'L', to);
    fputs("\"/>\n", out);
}

static void draw_arrow(const network *g, spot from, spot to, double share) {
    const double width = 0.8 + 3.7 * share / g->greatest;
    const spot neck = spot_between(to, from, (8 + width) / spot_distance(from, to));
    draw_line(g->out, from, neck, "#444444", width);
    fputs("<path class=\"head\" transform=\"scale(0.1)\" fill=\"#444444\" d=\"", g->out);
    write_point(g->out, 'M', to);
    write_point(g->out, 'L', beside(neck, from, to, 2.5 + width * 0.7));
    write_point(g->out, 'L', beside(neck, from, to, -2.5 - width * 0.7));
    fputs("z\"/>\n", g->out);
}

static void draw_label(FILE *out, spot at, const char *anchor, const char *text) {
    svg_text(out, (int32_t)lround(at.x), (int32_t)lround(at.y) + 5, anchor, false, text);
}

static void draw_oval(FILE *out, spot at, double across, int32_t down, const char *fill,
                      const char *stroke) {
    fprintf(out,
            "<ellipse cx=\"%ld\" cy=\"%ld\" rx=\"%ld\" ry=\"%d\" fill=\"%s\" stroke=\"%s\"/>\n",
            lround(at.x), lround(at.y), lround(across), down, fill, stroke);
}

/* ---- The parts of the picture ---- */

static void draw_links(const network *g, const link_kind *links) {
    const uint32_t n = g->game->players;
    for (uint32_t i = 0; i < n; i++)
        for (uint32_t j = 0; j < i; j++)
            if (links[i * n + j] == LINK_LOOSE)
                draw_line(g->out, on_page(g, g->at[i]), on_page(g, g->at[j]), LINK_COLOUR, 1);
}

/* Draws either the arrows or their labels. Two players who pay each other get two lanes. */
static void draw_payments(const network *g, bool labels) {
    const uint32_t n = g->game->players;
    for (uint32_t k = 0; k < n * n; k++) {
        const mpq_srcptr share = paid(g->shares, k / n, k % n);
        if (!share)
            continue;
        const spot a = g->at[k / n];
        const spot b = g->at[k % n];
        const double lane = paid(g->shares, k % n, k / n) ? 4 : 0;
        const double inset = (RADIUS + 1) / spot_distance(a, b);
        const spot from = on_page(g, beside(spot_between(a, b, inset), a, b, lane));
        const spot to = on_page(g, beside(spot_between(b, a, inset), a, b, lane));
        if (!labels) {
            draw_arrow(g, from, to, number_rough(share));
            continue;
        }
        char *text = svg_share(share, 5);
        const spot at = beside(spot_between(from, to, 0.3), from, to, 2 * lane);
        draw_oval(g->out, at, 3 + 4.5 * (double)text_width(text), 9, "#ffffff", "none");
        draw_label(g->out, at, "middle", text);
        mem_free(text);
    }
}

/* Returns a bit for each part in the bottleneck that some player has. */
static uint64_t draw_nodes(const network *g, const rtmx_result *result) {
    bottleneck b = bottleneck_of(result);
    uint64_t seen = 0;
    for (uint32_t i = 0; i < g->game->players; i++) {
        const size_t part = b.tempted ? (size_t)(b.tempted[i] + 2 * b.paying[i]) : 0;
        const spot at = on_page(g, g->at[i]);
        char *name = name_of(g, i);
        seen |= BIT(part);
        draw_oval(g->out, at, RADIUS * g->stretch, RADIUS, PARTS[part][0], "#222222");
        fprintf(g->out, "<g fill=\"%s\">", part > 1 ? "#ffffff" : "#000000");
        draw_label(g->out, at, "middle", name);
        fputs("</g>\n", g->out);
        mem_free(name);
    }
    bottleneck_clear(&b);
    return seen;
}

static void draw_key(const network *g, double y, uint64_t parts) {
    mpq_t step, share;
    mpq_inits(step, share, NULL);
    svg_round_step(step, g->greatest / 3);
    draw_label(g->out, (spot){20, y}, "start", "Share of the payer's reward:");
    spot at = {220, y};
    for (mpq_set(share, step); number_rough(share) <= g->greatest; mpq_add(share, share, step)) {
        char *text = number_decimal(share);
        draw_arrow(g, at, (spot){at.x + 40, y}, number_rough(share));
        draw_label(g->out, (spot){at.x + 46, y}, "start", text);
        at.x += 64 + CHARACTER * (double)text_width(text);
        mem_free(text);
    }
    mpq_clears(step, share, NULL);
    draw_line(g->out, (spot){220, y + 24}, (spot){260, y + 24}, LINK_COLOUR, 1);
    draw_label(g->out, (spot){266, y + 24}, "start", "neighbours who pay each other nothing");
    at = (spot){228, y + 48};
    if (parts > BIT(0))
        draw_label(g->out, (spot){20, at.y}, "start", "Bottleneck that sets g*:");
    for (size_t part = 1; part < LENGTH(PARTS); part++)
        if (parts & BIT(part)) {
            draw_oval(g->out, at, 8, 8, PARTS[part][0], "#222222");
            draw_label(g->out, (spot){at.x + 14, at.y}, "start", PARTS[part][1]);
            at.x += 150;
        }
}

bool plot_network(task *t, FILE *out, const contract *c, const char *subtitle) {
    network g = {.out = out, .game = c->holder->question.game, .shares = c->holder->shares};
    const uint32_t n = g.game->players;
    for (uint32_t i = 0; i < n; i++) {
        char *name = name_of(&g, i);
        g.stretch = fmax(g.stretch, (CHARACTER * (double)text_width(name) + 12) / (2 * RADIUS));
        mem_free(name);
        for (uint32_t j = 0; j < n; j++)
            if (paid(g.shares, i, j))
                g.greatest = fmax(g.greatest, number_rough(paid(g.shares, i, j)));
    }
    g.stretch = fmax(g.stretch, 1);
    g.greatest = g.greatest > 1e-6 ? g.greatest : 1;
    g.at = mem_new(n, sizeof *g.at);
    link_kind *links = links_of(&g);
    const spot corner = on_page(&g, layout_graph(g.at, links, n, ROOM));
    const double key = corner.y + RADIUS + 34;
    svg_begin(out, (int32_t)fmax(corner.x + RADIUS * g.stretch + LEFT, 700),
              (int32_t)corner.y + KEY_HEIGHT + 2 * RADIUS, "Who pays whom", subtitle);
    draw_links(&g, links);
    draw_payments(&g, false);
    if (count_arrows(g.shares) <= MOST_LABELLED)
        draw_payments(&g, true);
    draw_key(&g, key, draw_nodes(&g, c->holder));
    svg_end(out);
    mem_free(links);
    mem_free(g.at);
    return task_ok(t);
}

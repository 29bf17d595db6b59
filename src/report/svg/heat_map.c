/* A transfer matrix as a grid of coloured cells. */
#include <math.h>

#include "base/memory.h"
#include "report/svg/svg.h"

enum { MOST_NUMBERED = 12, MOST_NAMED = 40, LONGEST_NAME = 14, BAR_STEPS = 50, CHARACTER = 7 };

/* Past this part of the scale, white text has more contrast than black. Each has at least 4.5 to 1.
 */
static const double DARK = 0.47;

typedef struct {
    FILE *out;
    const rtmx_game *game;
    listing order;
    int32_t left, top, side;
    double greatest;
} heat_map;

/* From pale yellow through teal to navy, darkening all the way, so that it also reads in grey. The
 * square root keeps small shares visible beside the diagonal. */
static uint32_t colour_of(double part) {
    static const double stops[][3] = {
        {255, 250, 200}, {170, 220, 180}, {65, 175, 195}, {35, 100, 170}, {10, 30, 90}};
    const double at = sqrt(fmin(fmax(part, 0), 1)) * 3.999;
    const size_t k = (size_t)at;
    uint32_t colour = 0;
    for (size_t channel = 0; channel < 3; channel++)
        colour = colour << 8 |
                 (uint32_t)lround(stops[k][channel] +
                                  (stops[k + 1][channel] - stops[k][channel]) * (at - (double)k));
    return colour;
}

static int32_t centre_of(const heat_map *h, uint32_t player) {
    return (int32_t)((2 * (int64_t)player + 1) * h->side / (2 * (int64_t)h->game->players));
}

static void draw_cells(const heat_map *h, const matrix *shares) {
    const uint32_t n = h->game->players;
    runs row = {0};
    fprintf(h->out,
            "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %u %u\" "
            "shape-rendering=\"crispEdges\">\n",
            h->left, h->top, h->side, h->side, n, n);
    for (uint32_t from = 0; from < n; from++) {
        listing_row(&row, &h->order, shares, from);
        for (const run *r = row.items; r < row.items + row.count; r++)
            fprintf(h->out, "<rect x=\"%u\" y=\"%u\" width=\"%u\" height=\"1\" fill=\"#%06x\"/>\n",
                    r->first, from, r->count, colour_of(number_rough(r->value) / h->greatest));
    }
    fputs("</svg>\n", h->out);
    runs_clear(&row);
}

static void draw_numbers(const heat_map *h, const matrix *shares) {
    const uint32_t n = h->game->players;
    mpq_t share;
    mpq_init(share);
    for (uint32_t k = 0; k < n * n; k++) {
        matrix_get(share, shares, listing_player(&h->order, k / n),
                   listing_player(&h->order, k % n));
        char *text = svg_share(share, LESSER((uint32_t)h->side / n, 90) / (CHARACTER + 2));
        fprintf(h->out, "<g fill=\"%s\" font-size=\"%d\">",
                number_rough(share) > DARK * h->greatest ? "#ffffff" : "#000000",
                n <= 10 ? 15 : 13);
        svg_text(h->out, h->left + centre_of(h, k % n), h->top + centre_of(h, k / n) + 5, "middle",
                 false, text);
        fputs("</g>\n", h->out);
        mem_free(text);
    }
    mpq_clear(share);
}

static char *label_of(const heat_map *h, uint32_t place) {
    name_buffer buffer;
    return text_label(listing_name(&buffer, &h->order, place), LONGEST_NAME);
}

static void draw_axes(const heat_map *h, uint32_t every, bool upright) {
    for (uint32_t i = 0; i < h->game->players; i += every) {
        char *label = label_of(h, i);
        svg_text(h->out, h->left - 7, h->top + centre_of(h, i) + 4, "end", false, label);
        svg_text(h->out, h->left + centre_of(h, i) + (upright ? 4 : 0), h->top - 7,
                 upright ? "start" : "middle", upright, label);
        mem_free(label);
    }
    svg_text(h->out, h->left + h->side / 2, 76, "middle", false, "to (receiver)");
    svg_text(h->out, 30, h->top + h->side / 2, "middle", true, "from (payer)");
    fprintf(
        h->out,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#666666\"/>\n",
        h->left, h->top, h->side, h->side);
}

static void draw_legend(const heat_map *h) {
    const int32_t x = h->left + h->side + 24;
    const int32_t step = 5;
    for (int32_t k = 0; k < BAR_STEPS; k++)
        fprintf(h->out,
                "<rect x=\"%d\" y=\"%d\" width=\"18\" height=\"%d\" fill=\"#%06x\" "
                "shape-rendering=\"crispEdges\"/>\n",
                x, h->top + k * step, step, colour_of(1 - (k + 0.5) / BAR_STEPS));
    mpq_t gap, tick;
    mpq_inits(gap, tick, NULL);
    svg_round_step(gap, h->greatest / 5);
    for (; number_rough(tick) <= h->greatest; mpq_add(tick, tick, gap)) {
        const int32_t y =
            h->top + (int32_t)lround(BAR_STEPS * step * (1 - number_rough(tick) / h->greatest));
        char *text = number_decimal(tick);
        fprintf(h->out, "<path d=\"M%d %dh4\" stroke=\"#222222\"/>\n", x + 18, y);
        svg_text(h->out, x + 26, y + 4, "start", false, text);
        mem_free(text);
    }
    mpq_clears(gap, tick, NULL);
    svg_text(h->out, x + 94, h->top + BAR_STEPS * step / 2, "middle", true,
             "share of the payer's reward");
    fprintf(h->out,
            "<rect x=\"%d\" y=\"%d\" width=\"18\" height=\"14\" fill=\"#ffffff\" "
            "stroke=\"#666666\"/>\n",
            x, h->top + BAR_STEPS * step + 18);
    svg_text(h->out, x + 24, h->top + BAR_STEPS * step + 30, "start", false, "none");
}

bool plot_matrix(task *t, FILE *out, const contract *c, const char *subtitle) {
    const matrix *shares = c->holder->shares;
    heat_map h = {.out = out, .game = c->holder->question.game};
    h.order = listing_of(h.game);
    const uint32_t n = h.game->players;
    const uint32_t every = n <= MOST_NAMED ? 1 : ((n - 1) / 100 + 1) * 5;
    int32_t longest = 0;
    for (uint32_t i = 0; i < n; i += every) {
        char *label = label_of(&h, i);
        longest = GREATER(longest, (int32_t)text_width(label) * (CHARACTER + 1));
        mem_free(label);
    }
    h.side = n <= 5 ? 360 : n <= 600 ? 600 / (int32_t)n * (int32_t)n : (int32_t)n;
    const bool upright = (int64_t)(longest + 4) * n > (int64_t)h.side * every;
    h.left = 52 + longest;
    h.top = 94 + (upright ? longest : 12);
    svg_begin(out, GREATER(h.left + h.side + 140, 560), shares ? h.top + h.side + 24 : 70,
              "Who pays whom", subtitle);
    for (size_t k = 0; shares && k < shares->count; k++)
        h.greatest = fmax(h.greatest, number_rough(shares->entries[k].value));
    h.greatest = h.greatest > 1e-290 ? h.greatest : 1;
    if (shares) {
        draw_cells(&h, shares);
        if (n <= MOST_NUMBERED)
            draw_numbers(&h, shares);
        draw_axes(&h, every, upright);
        draw_legend(&h);
    }
    svg_end(out);
    listing_clear(&h.order);
    return task_ok(t);
}

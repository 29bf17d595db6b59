/* The Schelling diagram of any game with two actions: the mean reward for each action, over all
 * players and all ways for k co-players to cooperate. A picture needs only doubles.
 *
 * With a box, a point before transfers has a bar: the mean half-width of the payoffs that it
 * averages. So the bars are the same diagram, of the radii. */
#include <math.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/noise.h"
#include "report/svg/svg.h"

enum { MOST_POINTS = 1001, BEFORE = 0, AFTER = 2, LINES = 4 };
enum { LOW = 4, HIGH = 6, BARRED_LINES = 8 };

typedef struct {
    const rtmx_game *game;
    const matrix *shares;
    uint32_t *defection;
    series lines[BARRED_LINES]; /* BEFORE, AFTER, LOW or HIGH, plus the action */
    size_t points, count;       /* the second is of the lines in use */
} diagram;

static void fill_from_table(task *t, const diagram *g) {
    const size_t n = g->game->players;
    const uint32_t *defection = g->defection;
    double *shares = mem_new(n * n + n, sizeof *shares);
    double *payoffs = shares + n * n;
    double *cases = mem_new(2 * n, sizeof *cases);
    mpq_t share;
    mpq_init(share);
    for (uint32_t k = 0; k < n * n; k++) {
        matrix_get(share, g->shares, k % (uint32_t)n, k / (uint32_t)n);
        shares[k] = number_rough(share);
    }
    mpq_clear(share);
    for (profile_walk walk = {.t = t, .game = g->game, .first_fastest = true};
         profile_walk_next(&walk);) {
        size_t cooperators = 0;
        for (size_t j = 0; j < n; j++) {
            payoffs[j] = number_rough(walk.payoffs[j]);
            cooperators += walk.profile[j] != defection[j];
        }
        for (size_t i = 0; i < n; i++) {
            const size_t action = walk.profile[i] == defection[i];
            const size_t k = cooperators - (action == COOPERATE);
            cases[2 * k + action]++;
            g->lines[BEFORE + action].y[k] += payoffs[i];
            for (size_t j = 0; j < n; j++)
                g->lines[AFTER + action].y[k] += shares[i * n + j] * payoffs[j];
        }
    }
    for (size_t k = 0; k < LINES * n && task_ok(t); k++)
        g->lines[k % LINES].y[k / LINES] /= cases[k / LINES * 2 + k % 2];
    mem_free(cases);
    mem_free(shares);
}

static void fill(task *t, const diagram *g) {
    const game_words words = words_of(g->game);
    if (!words.mean_rewards) {
        fill_from_table(t, g);
        return;
    }
    reward_curves curves = {.points = g->points, .cooperators = g->lines[0].x};
    for (size_t action = 0; action < 2; action++) {
        curves.before[action] = g->lines[BEFORE + action].y;
        curves.after[action] = g->lines[AFTER + action].y;
    }
    words.mean_rewards(&curves, g->game, g->shares);
}

static void fill_bars(task *t, const diagram *g) {
    const noise *box = g->game->noise;
    if (box->radius) {
        diagram radii = *g;
        radii.game = box->radius;
        for (size_t s = 0; s < LINES; s++)
            radii.lines[s] = g->lines[LOW + s];
        fill(t, &radii);
    }
    const double tolerance = box->tolerance.exists ? number_rough(box->tolerance.value) : 0;
    for (size_t action = 0; action < 2; action++)
        for (size_t k = 0; k < g->points; k++) {
            const double mean = g->lines[BEFORE + action].y[k];
            const double half_width = g->lines[LOW + action].y[k] + tolerance;
            g->lines[LOW + action].y[k] = mean - half_width;
            g->lines[HIGH + action].y[k] = mean + half_width;
        }
}

/* For mem_free. */
static char *bar_meaning(const noise *box) {
    if (!box->confidence.exists)
        return mem_string("mean half-width of the payoffs, as given");
    mpq_t percent;
    mpq_init(percent);
    number_scale(percent, box->confidence.value, 100, 1);
    char *level = number_decimal(percent);
    char *text = text_format("mean half-width at %s%% confidence%s", level,
                             box->tolerance.exists ? ", plus the tolerance" : "");
    mem_free(level);
    mpq_clear(percent);
    return text;
}

static void draw_bars(FILE *out, const chart *c, const diagram *g) {
    for (size_t action = 0; action < 2; action++)
        chart_bars(out, c, &g->lines[LOW + action], &g->lines[HIGH + action]);
    char *meaning = bar_meaning(g->game->noise);
    chart_bar_key(out, 90, 474, meaning);
    mem_free(meaning);
}

static void draw(FILE *out, const diagram *g, bool after, const char *subtitle) {
    chart c = {.left = 90,
               .top = 96,
               .width = 320,
               .height = 280,
               .whole = true,
               .label = {"co-players who cooperate", "mean reward"}};
    const bool barred = g->count > LINES;
    chart_fit(&c, g->lines, g->count);
    svg_begin(out, after ? 850 : 560, barred ? 494 : 470, "Schelling diagram", subtitle);
    for (size_t panel = 0; panel <= after; panel++, c.left += 410) {
        svg_text(out, c.left + c.width / 2, c.top - 10, "middle", false,
                 panel ? "After transfers" : "Before transfers");
        chart_draw(out, &c, g->lines + (panel ? AFTER : BEFORE), 2);
        if (barred && !panel)
            draw_bars(out, &c, g);
    }
    chart_key(out, 90, 450, g->lines[COOPERATE].colour, false, "a player who cooperates");
    chart_key(out, 320, 450, g->lines[DEFECT].colour, true, "a player who defects");
    svg_end(out);
}

bool plot_diagram(task *t, FILE *out, const contract *c, const char *subtitle) {
    const problem *q = &c->holder->question;
    const uint32_t n = q->game->players;
    matrix *nothing = matrix_finish(matrix_new(orbits_of(ORBITS_GROUPS, n)));
    diagram g = {.game = q->game,
                 .shares = c->holder->shares ? c->holder->shares : nothing,
                 .points = LESSER(n, MOST_POINTS),
                 .defection = game_mutual_defection(q->game, q->target),
                 .count = game_has_box(q->game) ? BARRED_LINES : LINES};
    double *values = mem_new(g.count + 1, g.points * sizeof *values);
    for (size_t k = 0; k < g.points; k++)
        values[k] = round((double)k * (n - 1) / (double)(g.points - 1));
    for (size_t s = 0; s < g.count; s++)
        g.lines[s] = (series){values, values + (s + 1) * g.points, g.points, SVG_PALETTE[s % 2],
                              s % 2 == DEFECT};
    fill(t, &g);
    if (game_has_box(q->game))
        fill_bars(t, &g);
    for (size_t k = 0; k < (g.count + 1) * g.points; k++) {
        if (!(fabs(values[k]) < 1e290))
            task_refuse(t, "the rewards are too large to draw; rescale the game");
        if (!c->holder->shares && k >= (AFTER + 1) * g.points && k < (LINES + 1) * g.points)
            values[k] = NAN;
    }
    if (task_ok(t))
        draw(out, &g, c->holder->shares != NULL, subtitle);
    mem_free(values);
    mem_free(g.defection);
    matrix_free(nothing);
    return task_ok(t);
}

/* Which profiles a range rests on, and how many more episodes of them would halve it. */
#include <math.h>
#include <string.h>

#include "analysis/range.h"
#include "base/limits.h"
#include "base/memory.h"
#include "model/profile.h"
#include "number/number.h"
#include "report/text/text.h"

enum { SHOWN_PROFILES = 5, SAMPLED_NUMBERS = 2000000 };

/* A skew that normal samples seldom have. Cochran's rule then asks for 25 skew^2 of them. */
static const double HEAVY_SKEW = 1.75;

typedef struct {
    size_t number; /* of its description */
    double part;   /* of the width of a box, or else the episodes that it lacks */
    double samples, skew;
} reliance;

typedef struct {
    const listing *l;
    const noise *noise;
    bool counted; /* only the number who take each action matters */
    key_index descriptions;
    reliance *profiles;
} ledger;

static char *describe_counts(const rtmx_game *game, const uint32_t *profile) {
    const uint32_t actions = rtmx_game_actions(game, 0);
    size_t *counts = mem_new(actions, sizeof *counts);
    for (size_t i = 0; i < game->players; i++)
        counts[profile[i]]++;
    text_buffer text = {0};
    for (uint32_t a = 0; a < actions; a++) {
        if (!counts[a])
            continue;
        text_printf(&text, "%s%zu at ", text.length ? " and " : "", counts[a]);
        words_add_action(&text, game, 0, a);
    }
    mem_free(counts);
    return text.data;
}

/* The half-width of what a player receives. With no matrix, it receives equal shares. */
static double received_width(const ledger *book, const matrix *shares, const uint32_t *profile,
                             uint32_t player) {
    const noise *n = book->noise;
    const uint32_t players = book->l->game->players;
    const double tolerance = n->tolerance.exists ? number_rough(n->tolerance.value) : 0;
    mpq_t *radius = n->radius ? game_rewards(n->radius, profile) : NULL;
    double width = 0;
    for (uint32_t j = 0; j < players; j++) {
        mpq_srcptr share = shares ? matrix_share(shares, j, player) : NULL;
        const double part = share ? number_rough(share) : shares ? 0 : 1.0 / players;
        width += part * (tolerance + (radius ? number_rough(radius[j]) : 0));
    }
    mem_free_rationals(radius, players);
    return width;
}

/* The least size of any player's number at a profile, or the greatest; or 0 if there are none. */
static double size_at(const rtmx_game *numbers, const uint32_t *profile,
                      double (*choose)(double, double)) {
    if (!numbers)
        return 0;
    mpq_t *each = game_rewards(numbers, profile);
    double size = fabs(number_rough(each[0]));
    for (size_t j = 1; j < numbers->players; j++)
        size = choose(size, fabs(number_rough(each[j])));
    mem_free_rationals(each, numbers->players);
    return size;
}

static reliance *enter(ledger *book, const uint32_t *profile) {
    char *text = book->counted ? describe_counts(book->l->game, profile)
                               : words_listed_profile(book->l, profile);
    size_t known = book->descriptions.count;
    const uint32_t number = index_add(&book->descriptions, text, strlen(text));
    if (number == known)
        *MEM_PUSH(book->profiles, known) =
            (reliance){number, 0, size_at(book->noise->samples, profile, fmin),
                       size_at(book->noise->spread[SPREAD_SKEW], profile, fmax)};
    mem_free(text);
    return &book->profiles[number];
}

static void enter_episodes(void *context, const uint32_t *profile, double factor) {
    ledger *book = context;
    if (size_at(book->noise->spread[SPREAD_OWN], profile, fmax) == 0)
        return;
    reliance *r = enter(book, profile);
    r->part = fmax(r->part, ceil(r->samples * (factor - 1)));
}

/* An end's bound is a weighted sum of deviations' costs, and each of those is out by the
 * half-widths at two profiles, times the shares that the player receives. A certificate that there
 * is no matrix has no scale of its own, so its weights count as shares. */
static void enter_end(ledger *book, const rtmx_result *end) {
    const problem *q = &end->question;
    const proof *level = &end->proofs[PROOF_LEVEL];
    const size_t count = LESSER(level->count, SAMPLED_NUMBERS / q->game->players + 1);
    double total = 0;
    for (size_t k = 0; k < count; k++)
        total += number_rough(level->items[k].weight);
    uint32_t *profile = mem_new(q->game->players, sizeof *profile);
    for (const weighted *item = level->items; item < level->items + count; item++) {
        const uint32_t i = item->d.player;
        const double weight = number_rough(item->weight) / total;
        deviation_to_profile(profile, &item->d, q->target, q->game->players);
        enter(book, profile)->part += weight * received_width(book, end->shares, profile, i);
        profile[i] = q->target[i];
        enter(book, profile)->part += weight * received_width(book, end->shares, profile, i);
    }
    mem_free(profile);
}

static int compare_parts(const void *a, const void *b) {
    const reliance *x = a;
    const reliance *y = b;
    return x->part != y->part ? ORDER(y->part, x->part) : ORDER(x->number, y->number);
}

static bool is_by_box(const rtmx_result *result) {
    return result->range.method[RTMX_G_STAR] == RANGE_BY_BOX;
}

/* The greatest parts come first. */
static ledger ledger_of(const listing *l, const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    ledger book = {.l = l, .noise = game->noise, .counted = !words_of(game).stores_payoffs};
    if (!is_by_box(result))
        range_plan(result, enter_episodes, &book);
    for (size_t end = 0; end < ALL_ENDS && is_by_box(result); end++)
        if (result->ends[end]->proofs[PROOF_LEVEL].count)
            enter_end(&book, result->ends[end]);
    mem_sort(book.profiles, book.descriptions.count, sizeof *book.profiles, compare_parts);
    return book;
}

static void ledger_clear(ledger *book) {
    index_clear(&book->descriptions);
    mem_free(book->profiles);
}

/* To two significant digits. */
static double about(double count) {
    const double unit = count < 100 ? 1 : pow(10, floor(log10(count)) - 1);
    return round(count / unit) * unit;
}

static void say_ledger(const page *p, const ledger *book, const rtmx_result *result) {
    const size_t count = book->descriptions.count;
    const bool by_box = is_by_box(result);
    const bool of_episodes = book->noise->samples && !book->noise->tolerance.exists;
    double parts = 0, episodes = 0;
    for (size_t k = 0; k < count; k++) {
        parts += book->profiles[k].part;
        episodes += by_box ? 3 * book->profiles[k].samples : book->profiles[k].part;
    }
    if (!(parts > 0) || !isfinite(parts))
        return;
    fputc('\n', p->out);
    if (of_episodes)
        page_say(p, NULL, "About %.0f more episodes of these profiles would halve %s.",
                 about(episodes),
                 result->range.level[RTMX_G_STAR][RTMX_WORST].exists
                     ? "the range"
                     : "the errors that leave the answer open");
    else
        page_say(p, NULL, "The range rests on these profiles.");
    for (size_t k = 0; k < LESSER(count, SHOWN_PROFILES); k++) {
        const reliance *r = &book->profiles[k];
        const char *name = book->descriptions.keys[r->number].bytes;
        if (of_episodes)
            page_say(p, "  - ", "%s: %.0f more than its %.0f", name,
                     about(by_box ? 3 * r->samples : r->part), r->samples);
        else
            page_say(p, "  - ", "%s: about %ld%% of its width", name,
                     lround(100 * r->part / parts));
    }
    page_more(p, count - LESSER(count, SHOWN_PROFILES), NULL);
}

void say_reliance(const page *p, const listing *l, const rtmx_result *result) {
    if (!result->ends[RTMX_WORST])
        return;
    ledger book = ledger_of(l, result);
    say_ledger(p, &book, result);
    ledger_clear(&book);
}

/* ---- Where the assumptions of a range look false ---- */

static void say_skew(const page *p, const listing *l, const rtmx_result *result) {
    ledger book = ledger_of(l, result);
    const reliance *worst = NULL;
    for (size_t k = 0; k < book.descriptions.count; k++) {
        const reliance *r = &book.profiles[k];
        if (r->skew >= HEAVY_SKEW && r->samples < 25 * r->skew * r->skew &&
            (!worst || r->skew * r->skew / r->samples > worst->skew * worst->skew / worst->samples))
            worst = r;
    }
    if (worst)
        page_say(p, "Caution",
                 "The range may be too narrow: it rests on %s, whose %.0f episodes are heavily "
                 "skewed. About %.0f would bring their mean near normal.",
                 book.descriptions.keys[worst->number].bytes, worst->samples,
                 about(25 * worst->skew * worst->skew));
    ledger_clear(&book);
}

/* The squared standard error of a profile's total reward. Without covariances, it is an upper
 * bound.
 */
static double error_of_total(const noise *n, const uint32_t *profile) {
    const double players = n->samples->players;
    return n->spread[SPREAD_TOTAL]
               ? size_at(n->spread[SPREAD_TOTAL], profile, fmax)
               : players * players * size_at(n->spread[SPREAD_OWN], profile, fmax);
}

static double rough_total(const rtmx_game *game, const uint32_t *profile) {
    mpq_t *rewards = game_rewards(game, profile);
    double total = 0;
    for (size_t j = 0; j < game->players; j++)
        total += number_rough(rewards[j]);
    mem_free_rationals(rewards, game->players);
    return total;
}

/* The optimum of a pooled game is in rising order, as the profiles here are. */
static void say_close_target(const page *p, const listing *l, const problem *q) {
    const rtmx_game *game = q->game;
    const size_t bytes = game->players * sizeof *q->target;
    const double total = rough_total(game, q->target);
    const double error = error_of_total(game->noise, q->target);
    uint32_t *profile = mem_new(game->players, sizeof *profile);
    char *rival = NULL;
    double closest = 2;
    do {
        const double gap = (total - rough_total(game, profile)) /
                           sqrt(error + error_of_total(game->noise, profile));
        if (gap < closest && memcmp(profile, q->target, bytes) != 0) {
            closest = gap;
            mem_free(rival);
            rival = words_listed_profile(l, profile);
        }
    } while (sampled_next_profile(profile, game, game->players));
    if (rival)
        page_say(p, "Caution",
                 "The target was chosen from the means, and the total reward at %s is within two "
                 "standard errors of it. The range holds for a target that is fixed beforehand; "
                 "name yours with --target.",
                 rival);
    mem_free(rival);
    mem_free(profile);
}

void say_doubts(const page *p, const rtmx_result *result) {
    const problem *q = &result->question;
    const noise *n = q->game->noise;
    listing l = listing_of(q->game);
    if (n->spread[SPREAD_SKEW])
        say_skew(p, &l, result);
    if (q->target_is_optimum && n->spread[SPREAD_OWN] &&
        (double)n->cells * q->game->players <= LIMIT_POOLED_RANGE)
        say_close_target(p, &l, q);
    listing_clear(&l);
}

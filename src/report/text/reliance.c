/* Which profiles a range rests on. An end's bound is a weighted sum of deviations' costs, and each
 * of those is out by the half-widths at two profiles, times the shares that the player receives. So
 * the certificates divide the width of the range among the profiles. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "model/profile.h"
#include "number/number.h"
#include "report/text/text.h"

enum { SHOWN_PROFILES = 5, SAMPLED_NUMBERS = 2000000 };

typedef struct {
    size_t number; /* of its description */
    double part, samples;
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

/* The fewest of any payoff there, or 0 if it is not a mean of samples. */
static double samples_at(const noise *n, const uint32_t *profile) {
    if (!n->samples)
        return 0;
    mpq_t *counts = game_rewards(n->samples, profile);
    double least = HUGE_VAL;
    for (size_t j = 0; j < n->samples->players; j++)
        least = fmin(least, number_rough(counts[j]));
    mem_free_rationals(counts, n->samples->players);
    return least;
}

static void enter(ledger *book, const uint32_t *profile, double part) {
    char *text = book->counted ? describe_counts(book->l->game, profile)
                               : words_listed_profile(book->l, profile);
    size_t known = book->descriptions.count;
    const uint32_t number = index_add(&book->descriptions, text, strlen(text));
    if (number == known)
        *MEM_PUSH(book->profiles, known) = (reliance){number, 0, samples_at(book->noise, profile)};
    book->profiles[number].part += part;
    mem_free(text);
}

/* A certificate that there is no matrix has no scale of its own, so its weights count as shares. */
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
        enter(book, profile, weight * received_width(book, end->shares, profile, i));
        profile[i] = q->target[i];
        enter(book, profile, weight * received_width(book, end->shares, profile, i));
    }
    mem_free(profile);
}

static int compare_parts(const void *a, const void *b) {
    const reliance *x = a;
    const reliance *y = b;
    return x->part != y->part ? ORDER(y->part, x->part) : ORDER(x->number, y->number);
}

static void say_ledger(const page *p, ledger *book, double total) {
    const size_t count = book->descriptions.count;
    mem_sort(book->profiles, count, sizeof *book->profiles, compare_parts);
    fputc('\n', p->out);
    page_say(p, NULL, "The range rests on these profiles%s.",
             book->noise->samples ? ", so more episodes of them would narrow it" : "");
    for (const reliance *r = book->profiles; r < book->profiles + LESSER(count, SHOWN_PROFILES);
         r++) {
        char *episodes = r->samples > 0
                             ? text_format(", from %llu episodes", (unsigned long long)r->samples)
                             : NULL;
        page_say(p, "  - ", "%s%s: about %ld%% of its width",
                 book->descriptions.keys[r->number].bytes, episodes ? episodes : "",
                 lround(100 * r->part / total));
        mem_free(episodes);
    }
    page_more(p, count - LESSER(count, SHOWN_PROFILES), NULL);
}

void say_reliance(const page *p, const listing *l, const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    if (!result->ends[RTMX_WORST] || game->kind->form != &PROFILE_FORM)
        return;
    ledger book = {.l = l, .noise = game->noise, .counted = !words_of(game).stores_payoffs};
    for (size_t end = 0; end < ALL_ENDS; end++)
        if (result->ends[end]->proofs[PROOF_LEVEL].count)
            enter_end(&book, result->ends[end]);
    double total = 0;
    for (size_t k = 0; k < book.descriptions.count; k++)
        total += book.profiles[k].part;
    if (total > 0 && isfinite(total))
        say_ledger(p, &book, total);
    index_clear(&book.descriptions);
    mem_free(book.profiles);
}

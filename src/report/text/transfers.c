/* A transfer matrix for a person: once for all who are alike, as a square, or as a list. */
#include "base/memory.h"
#include "report/text/text.h"

enum { SQUARE_PLAYERS = 8, SHORT_LIST = 12 };

/* False if it would not fit. */
static bool say_square(page *p, const listing *l, const matrix *shares) {
    const uint32_t n = l->game->players;
    const bool rounded = p->rounded;
    grid g = {.p = p, .alignment = "lr", .columns = 2 * n + 1};
    grid_text(&g, "%s", "");
    for (uint32_t to = 0; to < n; to++) {
        grid_text(&g, "%s", "");
        grid_player(&g, l, to);
    }
    mpq_t share;
    mpq_init(share);
    for (uint32_t from = 0; from < n; from++) {
        grid_player(&g, l, from);
        for (uint32_t to = 0; to < n; to++) {
            matrix_get(share, shares, listing_player(l, from), listing_player(l, to));
            grid_both(&g, share);
        }
    }
    mpq_clear(share);
    const bool fits = grid_width(&g) <= PAGE_WIDTH;
    if (fits) {
        page_say(p, NULL, "Transfers: the share of each row's reward that goes to each column");
        grid_write(&g);
    }
    p->rounded = fits ? p->rounded : rounded;
    grid_clear(&g);
    return fits;
}

static void say_list(page *p, const listing *l, const matrix *shares, bool players_alike,
                     const char *source) {
    const uint64_t all = matrix_transfers(shares);
    const text_limits *limits = players_alike ? &BRIEF_LIMITS : words_of(l->game).limits;
    const uint64_t shown = all <= limits->transfers ? all : SHORT_LIST;
    grid g = {.p = p, .alignment = "llr", .columns = 4};
    grid_text(&g, "from");
    grid_text(&g, "to");
    grid_text(&g, "share");
    grid_text(&g, "%s", "");
    runs row = {0};
    for (uint32_t from = 0; g.count / g.columns <= shown; from++) {
        listing_row(&row, l, shares, from);
        for (size_t k = 0; k < row.count; k++)
            for (uint32_t j = 0; j < row.items[k].count && g.count / g.columns <= shown; j++) {
                grid_player(&g, l, from);
                grid_player(&g, l, row.items[k].first + j);
                grid_both(&g, row.items[k].value);
            }
    }
    runs_clear(&row);
    page_say(p, NULL, "Transfers: the %llu shares that are not 0", (unsigned long long)all);
    grid_write(&g);
    page_more(p, all - shown, source);
}

static void add_others(grid *g, uint32_t count) {
    if (count == 1)
        grid_text(g, "gives the other");
    else
        grid_text(g, "gives each of %u others", count);
}

/* Those of an entry, and of the `count - 1` that follow it in a ring. */
static void add_receivers(grid *g, const orbits *o, const matrix_entry *e, uint32_t count) {
    const uint32_t n = o->players;
    const uint32_t receivers = count * orbits_receivers(o, e->row, e->slot);
    const char *likeness = e->slot == SLOT_OWN_GROUP ? "alike" : "unlike";
    if (e->slot == SLOT_SELF)
        grid_text(g, "keeps");
    else if (receivers + 1 == n)
        add_others(g, receivers);
    else if (o->kind == ORBITS_GROUPS && receivers == 1)
        grid_text(g, "gives the one %s", likeness);
    else if (o->kind == ORBITS_GROUPS)
        grid_text(g, "gives each of %u %s", receivers, likeness);
    else if (count > 1)
        grid_text(g, "gives each from %u to %u ahead", e->slot, e->slot + count - 1);
    else if (e->slot == 1 || e->slot + 1 == n)
        grid_text(g, "gives the %s", e->slot == 1 ? "next" : "previous");
    else
        grid_text(g, "gives the one %u %s", LESSER(e->slot, n - e->slot),
                  2 * e->slot <= n ? "ahead" : "behind");
}

/* How many entries from this one on give the same share to consecutive players of a ring. */
static uint32_t run_at(const matrix *shares, size_t k) {
    const matrix_entry *e = &shares->entries[k];
    uint32_t count = 1;
    while (shares->symmetry.kind == ORBITS_ROTATION && e->slot != SLOT_SELF &&
           k + count < shares->count && e[count].slot == e->slot + count &&
           mpq_equal(e[count].value, e->value))
        count++;
    return count;
}

static void say_once(page *p, const rtmx_game *game, const matrix *shares, const char *source) {
    const orbits *o = &shares->symmetry;
    grid g = {.p = p, .alignment = "llr", .columns = 4};
    size_t k = 0;
    for (uint32_t count = 0; k < shares->count && g.count / g.columns < SHORT_LIST; k += count) {
        const matrix_entry *e = &shares->entries[k];
        count = run_at(shares, k);
        grid_group(&g, game, o, e->row);
        add_receivers(&g, o, e, count);
        grid_both(&g, e->value);
    }
    page_say(p, NULL, "Transfers%s%s",
             o->kind == ORBITS_ROTATION ? ", with the players in a ring" : "",
             o->kind == ORBITS_ROTATION && game->player_names ? ", in order of appearance" : "");
    grid_write(&g);
    page_more(p, shares->count - k, source);
}

bool say_transfers(page *p, const listing *l, const matrix *shares, const orbits *alike,
                   const char *source) {
    const uint32_t n = l->game->players;
    matrix *folded = alike_shares(shares, alike);
    const matrix *compact = folded ? folded : shares;
    const bool symmetric = compact->symmetry.kind != ORBITS_NONE;
    const bool shorter = symmetric && compact->count <= n;
    fputc('\n', p->out);
    if (compact->count == 0) {
        page_say(p, NULL, "Transfers: nobody keeps or receives anything");
    } else if (shorter || n > SQUARE_PLAYERS || !say_square(p, l, shares)) {
        if (symmetric)
            say_once(p, l->game, compact, source);
        else
            say_list(p, l, shares, alike->kind != ORBITS_NONE, source);
    }
    matrix_free(folded);
    return symmetric;
}

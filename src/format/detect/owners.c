/* Headings that say whose action or payoff a column holds. */
#include "base/index.h"
#include "base/limits.h"
#include "base/memory.h"
#include "format/detect/propose.h"

bool owners_are_as_written(const sheet *s) {
    for (size_t i = 0; i < s->used / 2; i++) {
        const char *player = sheet_heading(s, s->columns[i]);
        const char *payoff = sheet_heading(s, s->columns[s->used / 2 + i]);
        if (strncmp(payoff, player, strlen(player)) != 0 ||
            strcmp(payoff + strlen(player), " payoff") != 0)
            return false;
    }
    return s->used % 2 == 0 && s->used >= 4;
}

/* ---- By what is left of the headings ---- */

/* The columns of one player, such as "Ann payoff" and "action_ann". */
typedef struct {
    size_t action, rank;
    size_t payoff, other_payoff; /* the first and the last, if it has several */
    bool torn;                   /* two columns have an equal claim to be its action */
} owner;

/* A move beats the strategy that led to it, and that beats a name alone. One that never changes
 * comes last. */
static size_t rank_as_action(const sheet *s, size_t column) {
    const uint64_t tags = column_tags(s, column);
    const size_t said = column_kind(s, column) == HEADING_ACTION ? (tags & TAG(RULE) ? 2 : 3)
                        : tags & TAG(DEED)                       ? 2
                                                                 : 1;
    return said + (column_cells(s, column)->constant ? 0 : 4);
}

static void add_claim(owner *one, const sheet *s, size_t column) {
    if (column_kind(s, column) == HEADING_PAYOFF) {
        one->payoff = LESSER(one->payoff, column);
        one->other_payoff = column;
        return;
    }
    const size_t rank = rank_as_action(s, column);
    one->torn = rank == one->rank || (one->torn && rank < one->rank);
    one->action = rank > one->rank ? column : one->action;
    one->rank = GREATER(one->rank, rank);
}

static char *owner_of(const sheet *s, size_t column) {
    const bool payoff = column_kind(s, column) == HEADING_PAYOFF;
    const uint64_t deed = column_kind(s, column) == HEADING_UNKNOWN ? TAG(DEED) : 0;
    return heading_without(sheet_heading(s, column),
                           TAG(SELF) | (payoff ? TAG(PAYOFF) : TAG(ACTION) | deed));
}

/* Each player has two columns that could be its payoff, such as a score and a reward. */
static void ask_which_payoffs(const reading *r, const column_list *others) {
    sheet_refuse(r->s, "each player has more than one column that could hold its payoff");
    reading_offer(r);
    reading_offer(r);
    source_offer_also(r->s->source, OPTION_PAYOFFS,
                      sheet_option_for(r->s, others->items, others->count));
}

/* Whether a payoff that has no action only says more about one that has, as "Ann expected" does. */
static bool extends_an_owner(const key_index *names, const owner *owners, size_t which) {
    for (size_t k = 0; k < LESSER(names->count, 4 * LIMIT_TABLE_PLAYERS); k++)
        if (owners[k].rank && owners[k].payoff != NO_COLUMN &&
            strstr(names->keys[which].bytes, names->keys[k].bytes))
            return true;
    return names->keys[which].length == 0;
}

bool owners_match(reading *r, const column_list *among) {
    const sheet *s = r->s;
    key_index names = {0};
    owner *owners = mem_new(among->count, sizeof *owners);
    uint32_t *owner_at = mem_new(among->count, sizeof *owner_at);
    for (size_t k = 0; k < among->count; k++) {
        char *name = owner_of(s, among->items[k]);
        const size_t known = names.count;
        if ((owner_at[k] = index_add(&names, name, strlen(name))) == known)
            owners[known].payoff = NO_COLUMN;
        add_claim(&owners[owner_at[k]], s, among->items[k]);
        mem_free(name);
    }
    column_list others = {0};
    bool clear = true;
    bool several = false;
    for (size_t k = 0; k < among->count; k++) {
        const owner *one = &owners[owner_at[k]];
        if (one->payoff == among->items[k] && !one->rank)
            clear &= (column_tags(s, one->payoff) & (TAG(MEASURE) | TAG(SHARED) | TAG(TEAM))) ||
                     extends_an_owner(&names, owners, owner_at[k]);
        if (!one->rank || one->action != among->items[k] || one->payoff == NO_COLUMN)
            continue;
        clear &= !one->torn;
        several |= one->payoff != one->other_payoff;
        reading_add(r, ROLE_ACTION, one->action, BY_HEADING);
        reading_add(r, ROLE_PAYOFF, one->payoff, BY_HEADING);
        *MEM_PUSH(others.items, others.count) = one->other_payoff;
    }
    clear &= others.count >= 2;
    if (clear && several)
        ask_which_payoffs(r, &others);
    if (!clear) {
        reading_drop(r, ROLE_ACTION);
        reading_drop(r, ROLE_PAYOFF);
    }
    index_clear(&names);
    mem_free(owners);
    mem_free(owner_at);
    mem_free(others.items);
    return clear;
}

/* ---- By shared words ---- */

typedef struct {
    key_index words;
    size_t *player; /* whose action alone has each word, or NO_COLUMN */
} action_words;

/* With one spelling for words of one meaning. */
static char **common_words(size_t *count, const char *heading) {
    char *text = heading_without(heading, 0);
    char **words = heading_words(count, text);
    for (size_t k = 0; k < *count; k++)
        if (text_choice(words[k], "your|yours|column") >= 0)
            words[k][3] = '\0';
    mem_free(text);
    return words;
}

static void learn_words(action_words *v, const char *heading, size_t player) {
    size_t count = 0;
    char **words = common_words(&count, heading);
    for (size_t k = 0; k < count; k++) {
        const char *word = words[k];
        size_t known = v->words.count;
        const uint32_t number = index_add(&v->words, word, strlen(word));
        if (number == known)
            *MEM_PUSH(v->player, known) = player;
        else if (v->player[number] != player)
            v->player[number] = NO_COLUMN;
    }
    mem_free_strings(words, count);
}

/* The one player whose words the heading has, or NO_COLUMN. */
static size_t player_meant(action_words *v, const char *heading) {
    size_t count = 0;
    char **words = common_words(&count, heading);
    size_t meant = NO_COLUMN;
    bool several = false;
    for (size_t k = 0; k < count; k++) {
        const char *word = words[k];
        if (!v->player || !index_has(&v->words, word, strlen(word)))
            continue;
        const size_t player = v->player[index_add(&v->words, word, strlen(word))];
        several |= player != NO_COLUMN && meant != NO_COLUMN && player != meant;
        meant = player != NO_COLUMN ? player : meant;
    }
    mem_free_strings(words, count);
    return several ? NO_COLUMN : meant;
}

/* The last number in a heading, or SIZE_MAX. */
static size_t number_in(const char *heading) {
    size_t count = 0;
    char **words = heading_words(&count, heading);
    size_t number = SIZE_MAX;
    for (size_t k = 0; k < count; k++)
        number = text_is_digit(*words[k]) ? sheet_whole_number(words[k]) : number;
    mem_free_strings(words, count);
    return number;
}

/* Lower for the player whose payoff a lone column more likely holds: "me" before "you", "row"
 * before "column", and "a1" before "a2". */
static size_t precedence(const char *heading) {
    if (heading_tags(heading) & TAG(OTHER))
        return SIZE_MAX;
    if (heading_tags(heading) & (TAG(SELF) | TAG(ROW)))
        return 0;
    const size_t number = number_in(heading);
    return number <= LIMIT_TABLE_PLAYERS ? number + 1 : 1;
}

static void put_owner_first(const column_list *list, const sheet *s, size_t player) {
    size_t *actions = list->items;
    size_t first = 0;
    for (size_t i = 1; i < list->count; i++)
        if (precedence(sheet_heading(s, actions[i])) < precedence(sheet_heading(s, actions[first])))
            first = i;
    player = player == NO_COLUMN ? first : player;
    const size_t column = actions[player];
    memmove(actions + 1, actions, player * sizeof *actions);
    actions[0] = column;
}

/* Payoffs that name nobody stay where they are, or if there is only one, take the place left. */
static bool reorder(column_list *payoffs, const size_t *meant) {
    const size_t n = payoffs->count;
    size_t *placed = mem_new(n, sizeof *placed); /* plus 1 */
    size_t nameless = 0;
    size_t spare = 0;
    bool moved = false;
    bool clash = false;
    for (size_t j = 0; j < n; j++) {
        if (meant[j] == NO_COLUMN) {
            nameless++;
            spare = payoffs->items[j];
            continue;
        }
        moved |= meant[j] != j;
        clash |= placed[meant[j]] != 0;
        placed[meant[j]] = payoffs->items[j] + 1;
    }
    const bool clear = !clash && (!moved || nameless <= 1);
    for (size_t i = 0; clear && moved && i < n; i++)
        payoffs->items[i] = placed[i] ? placed[i] - 1 : spare;
    mem_free(placed);
    return clear;
}

/* The least of the headings' numbers, if they are consecutive, or else SIZE_MAX. */
static size_t first_number(const column_list *list, const sheet *s) {
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t k = 0; k < list->count; k++) {
        const size_t number = number_in(sheet_heading(s, list->items[k]));
        least = LESSER(least, number);
        most = GREATER(most, number);
    }
    return most - least == list->count - 1 ? least : SIZE_MAX;
}

/* Payoffs that name no action, but are numbered from 0 or 1, belong to the players in that order.
 * If the actions count from the other of those, as in a0, a1, r1, r2, a shared number names nobody.
 */
static void follow_numbers(size_t *meant, const column_list *actions, const column_list *payoffs,
                           const sheet *s) {
    const size_t from = first_number(payoffs, s);
    const size_t actions_from = first_number(actions, s);
    if (from > 1)
        return;
    bool named = false;
    for (size_t j = 0; j < payoffs->count; j++)
        named |= meant[j] != NO_COLUMN;
    for (size_t j = 0; j < payoffs->count; j++) {
        const size_t place = number_in(sheet_heading(s, payoffs->items[j])) - from;
        if (!named)
            meant[j] = place;
        for (size_t i = 0; named && actions_from == 1 - from && i < actions->count; i++)
            if (number_in(sheet_heading(s, actions->items[i])) == place + actions_from)
                meant[j] = i;
    }
}

bool owners_align(reading *r) {
    const sheet *s = r->s;
    const column_list *actions = &r->columns[ROLE_ACTION];
    column_list *payoffs = &r->columns[ROLE_PAYOFF];
    action_words v = {0};
    for (size_t i = 0; i < actions->count; i++)
        learn_words(&v, sheet_heading(s, actions->items[i]), i);
    size_t *meant = mem_new(payoffs->count, sizeof *meant);
    for (size_t j = 0; j < payoffs->count; j++)
        meant[j] = player_meant(&v, sheet_heading(s, payoffs->items[j]));
    if (payoffs->count > 1)
        follow_numbers(meant, actions, payoffs, s);
    bool clear = true;
    if (payoffs->count == 1)
        put_owner_first(actions, s, meant[0]);
    else
        clear = reorder(payoffs, meant);
    mem_free(meant);
    mem_free(v.player);
    index_clear(&v.words);
    return clear;
}

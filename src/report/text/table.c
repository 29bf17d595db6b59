#include "base/limits.h"
#include "base/memory.h"
#include "report/text/text.h"

enum { MOST_TEXT_PROFILES = 64, MOST_LATEX_PROFILES = 1024, MOST_COUNTS = 20 };

static char *spell_payoffs(page *p, mpq_t *payoffs, size_t count) {
    text_buffer cell = {0};
    for (size_t j = 0; j < count; j++) {
        char *text = page_entry(p, payoffs[j]);
        text_printf(&cell, "%s%s", j ? ", " : "", text);
        mem_free(text);
    }
    return cell.data;
}

static void add_cell(grid *g, const rtmx_game *game, const uint32_t *profile) {
    mpq_t *payoffs = game_rewards(game, profile);
    grid_number(g, spell_payoffs(g->p, payoffs, game->players));
    mem_free_rationals(payoffs, game->players);
}

static grid layer_of(page *p, const rtmx_game *game, uint32_t third) {
    name_buffer buffer;
    grid g = {.p = p,
              .alignment = p->format == FORMAT_LATEX ? "c" : "lr",
              .columns = rtmx_game_actions(game, 1) + 1};
    grid_text(&g, "%s", "");
    for (uint32_t b = 0; b + 1 < g.columns; b++)
        grid_text(&g, "%s", game_action(&buffer, game, 1, b));
    for (uint32_t a = 0; a < rtmx_game_actions(game, 0); a++) {
        grid_text(&g, "%s", game_action(&buffer, game, 0, a));
        for (uint32_t b = 0; b + 1 < g.columns; b++)
            add_cell(&g, game, (const uint32_t[]){a, b, third});
    }
    return g;
}

static void caption_layer(const page *p, const rtmx_game *game, uint32_t third) {
    name_buffer buffer;
    char *player = words_player(game, 2);
    char *caption = text_format("When %s plays %s", player, game_action(&buffer, game, 2, third));
    char *shown = p->format == FORMAT_LATEX ? latex_text(caption) : text_printable(caption);
    fprintf(p->out, p->format == FORMAT_LATEX ? "\n%s:\n" : "%s\n", shown);
    mem_free(shown);
    mem_free(caption);
    mem_free(player);
}

/* Rows for the first player, columns for the second, and a table for each action of a third.
 * False if that would not fit a terminal. */
static bool say_layers(page *p, const rtmx_game *game) {
    const uint32_t count = game->players == 3 ? rtmx_game_actions(game, 2) : 1;
    grid *layers = mem_new(count, sizeof *layers);
    bool fits = true;
    for (uint32_t k = 0; k < count; k++) {
        layers[k] = layer_of(p, game, k);
        fits = fits && (p->format == FORMAT_LATEX || grid_width(&layers[k]) <= PAGE_WIDTH);
    }
    for (uint32_t k = 0; k < count; k++) {
        if (fits && game->players == 3)
            caption_layer(p, game, k);
        if (fits)
            grid_write(&layers[k]);
        else
            grid_clear(&layers[k]);
    }
    mem_free(layers);
    return fits;
}

static void say_profiles(page *p, const rtmx_game *game) {
    for (profile_walk walk = {.t = p->t, .out = p->out, .game = game}; profile_walk_next(&walk);) {
        char *payoffs = spell_payoffs(p, walk.payoffs, game->players);
        char *profile = words_profile(game, walk.profile);
        char *label =
            p->format == FORMAT_LATEX ? latex_text(profile) : text_format("  %s  ", profile);
        if (p->format == FORMAT_LATEX)
            fprintf(p->out, "  %s & $%s$ \\\\\n", label, payoffs);
        else
            page_say(p, label, "%s", payoffs);
        mem_free(label);
        mem_free(profile);
        mem_free(payoffs);
    }
}

void say_too_large(const page *p, const rtmx_game *game) {
    page_say(p, NULL, "The table is too large to show%s.",
             game_table_size(game) <= LIMIT_PAYOFFS ? "; --format csv or nfg gives it" : "");
}

bool say_payoffs(page *p, const rtmx_game *game) {
    const bool latex = p->format == FORMAT_LATEX;
    const uint64_t profiles = game_table_size(game) / game->players;
    if (game->players <= 3 && profiles <= MOST_LATEX_PROFILES && say_layers(p, game))
        return true;
    if (latex && profiles > MOST_LATEX_PROFILES)
        return task_refuse(
            p->t, "a table of more than %d profiles is too long for LaTeX; use --format csv",
            MOST_LATEX_PROFILES);
    if (!latex && profiles > MOST_TEXT_PROFILES) {
        say_too_large(p, game);
        return true;
    }
    fputs(latex ? LATEX_ROOMY "\\begin{tabular}{l|l}\n  profile & rewards \\\\\n  \\hline\n" : "",
          p->out);
    say_profiles(p, game);
    fputs(latex ? "\\end{tabular}}\n" : "", p->out);
    return task_ok(p->t);
}

/* The first player's reward for an action, when the next `count` players take the first action. */
static void add_reward(grid *g, const rtmx_game *game, uint32_t action, uint32_t count) {
    uint32_t *profile = mem_new(game->players, sizeof *profile);
    for (uint32_t j = 0; j < game->players; j++)
        profile[j] = j ? j > count : action;
    mpq_t *rewards = game_rewards(game, profile);
    grid_number(g, page_entry(g->p, rewards[0]));
    mem_free_rationals(rewards, game->players);
    mem_free(profile);
}

void say_schelling(page *p, const rtmx_game *game) {
    if (game->players > MOST_COUNTS) {
        say_too_large(p, game);
        return;
    }
    name_buffer buffer;
    grid g = {.p = p, .alignment = "r", .columns = 3};
    grid_text(&g, "co-players at %s", game_action(&buffer, game, 0, 0));
    for (uint32_t a = 0; a < 2; a++)
        grid_text(&g, "reward for %s", game_action(&buffer, game, 0, a));
    for (uint32_t count = 0; count < game->players; count++) {
        grid_text(&g, "%u", count);
        for (uint32_t a = 0; a < 2; a++)
            add_reward(&g, game, a, count);
    }
    grid_write(&g);
}

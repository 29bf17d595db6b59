/* Figures for a paper: the matrix in LaTeX, the heat map, and a network in SVG and DOT. */
#include "report/svg/layout.h"
#include "support.h"

#define STAR "printf 'hub a\\nhub b\\nhub c\\nhub <&>\\n' | rtmx "

/* A command, and a part of its output. */
static const char *const FIGURES[][2] = {
    {STAR "solve - --base pd --format latex", "\\mathbf{T}^* & \\mbox{hub} & \\mbox{a} &"},
    {STAR "solve - --base pd --format latex", "\\\\\n\\mbox{c} & \\frac{4}{7} & 0 & 0 &"},
    {"echo Alexandria B_b | rtmx solve - --base pd --format latex",
     "& (1) & (2) \\\\\n\\hline\n(1)~\\mbox{Alexandria} &"},
    {"rtmx derive data/chicken.nfg --vary margin=0..1 --format latex",
     "\n% This needs \\usepackage{amsmath}"},
    {"rtmx plot data/prisoners-dilemma.nfg | sed -n 's/.*\"start\">\\([0-9.]*\\)<.*/\\1/p' | xargs",
     "0 0.2 0.4 0.6\n"},
    {STAR "plot - --base pd", ">&lt;&amp;&gt;</text>"},
    {STAR "plot - --base pd | grep -A 1 'ry=\"15\" fill=\"#0b5394' | sed 's/<[^>]*>//g' | xargs",
     "hub\n"},
    {STAR "plot - --base pd | grep -c 'ry=\"15\" fill=\"#f5b041'", "4\n"},
    {STAR "plot - --base pd --exchange 1/2 | grep -c Bottleneck", "0\n"},
    {STAR "plot - --base pd --kind matrix", "from (payer)"},
    {"rtmx plot --game cyclical -n 60 | grep -c 'ry=\"15\"'", "60\n"},
    {"rtmx plot --game cyclical -n 61", "from (payer)"},
    {"rtmx plot --game cyclical -n 15 --exchange 0.1", "from (payer)"},
    {STAR "solve - --base pd --format dot", "\"hub\\nkeeps 3/7\", penwidth=3]"},
    {"rtmx solve --game cyclical -n 125 --format dot", "p1 -> p2 [label="},
    {"rtmx solve --game cyclical -n 126 --format dot", "p1 -> p2 [tooltip="}};

START_TEST(a_figure_shows_it) {
    assert_contains(shell("%s", FIGURES[_i][0]).out, FIGURES[_i][1]);
}
END_TEST

START_TEST(eight_players_fit_the_page_with_no_package) {
    if (shell("command -v pdflatex").status != 0)
        return;
    const outcome run =
        shell("{ printf '%%s\\n' '\\documentclass{article}\\begin{document}'; "
              "rtmx solve --game functional-published -n 8 --format latex; "
              "seq 7 | sed 's/.*/the_hub_of_all_of_it node$& 1.&23/' | "
              "rtmx solve - --base pd --edges 1,2,3 --format latex; "
              "rtmx apply data/arbitrary.nfg --format latex; "
              "printf '%%s\\n' '\\end{document}'; } > m.tex; grep -c 'begin{array}' m.tex; "
              "pdflatex -draftmode -interaction batchmode m.tex > /dev/null; "
              "grep -a -E '^(!|Overfull)' m.log");
    ck_assert_str_eq(run.out, "2\n");
}
END_TEST

START_TEST(a_result_is_drawn_as_its_game_is) {
    const char *game = "data/village.edges --base pd";
    ck_assert_str_eq(written(solved(game_of(game), ""), "--format svg --kind auto"),
                     shell("rtmx plot %s", game).out);
}
END_TEST

/* The graphs have hubs, and often several parts. */
START_TEST(nodes_stay_apart_and_on_the_page) {
    enum { MOST = 60, ROOM = 56 };
    seed((uint64_t)_i);
    const int n = random_in(2, MOST);
    link_kind links[MOST * MOST] = {LINK_NONE};
    for (int i = 1; i < n; i++)
        for (int k = random_in(0, 3); k > 0; k--) {
            const int j = random_in(0, random_in(0, i - 1));
            links[i * n + j] = links[j * n + i] = k == 3 ? LINK_LOOSE : LINK_TIGHT;
        }
    spot at[MOST];
    const spot size = layout_graph(at, links, (uint32_t)n, ROOM);
    for (int i = 0; i < n; i++) {
        ck_assert(at[i].x >= 0 && at[i].x <= size.x && at[i].y >= 0 && at[i].y <= size.y);
        for (int j = 0; j < i; j++)
            ck_assert(spot_distance(at[i], at[j]) > 0.9 * ROOM);
    }
}
END_TEST

TESTS(figures) {
    ADD_EACH(a_figure_shows_it, FIGURES);
    ADD(eight_players_fit_the_page_with_no_package);
    ADD(a_result_is_drawn_as_its_game_is);
    ADD_SEEDED(nodes_stay_apart_and_on_the_page, 6);
}

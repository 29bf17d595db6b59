/* Payoffs as a paper sets them in LaTeX. */
#include "support.h"

#define TABULAR(rows) "\\begin{tabular}{c|cc}\n" rows "\\end{tabular}\n"
#define TOP " & C & D \\\\\n"
#define BOTTOM "D & 10,0 & 3,2\n"
#define ROWS TOP "C & 7,6 & 1,8 \\\\\n" BOTTOM

static const char GAME[] = "7 6; 1 8; 10 0; 3 2";

/* The text, the options, and the payoffs. */
static const char *const GOOD[][3] = {
    {TABULAR(ROWS), "", GAME},
    {"\\[ \\begin{array}{|r|c|c|} \\hline" TOP
     "\\hline C & (7, 6) & (1, 8) \\\\[2pt] \\cline{2-3}\n"
     "D & (10, 0) & (3, 2) \\\\ \\hline \\end{array} \\]",
     "", GAME},
    {"\\documentclass{article}\n% \\begin{tabular}{c} "
     "old\n\\begin{document}\\begin{table}[h]\n" TABULAR(
         ROWS) "\\caption{A game}\\end{table}\\end{document}\n",
     "", GAME},
    {TABULAR("\\toprule & \\textbf{C} & \\emph{D} \\\\ \\midrule % 9,9 & 9,9 \\\\\n"
             "C & $7,\\,6$ & $1, \\underline{8}$ \\\\\nD & $10^*, 0$ & \\cellcolor{red} "
             "$3^{*},2^*$ \\\\ \\bottomrule\n"),
     "", GAME},
    {"\\begin{tabular}{cc|c|c|}\n & \\multicolumn{1}{c}{} & \\multicolumn{2}{c}{Bob} \\\\\n"
     " & & C & D \\\\\n\\multirow{2}{*}{Ann} & C & 7,6 & 1,8 \\\\\n & " BOTTOM "\\end{tabular}",
     "", GAME},
    {"\\begin{game}{2}{2}\n \\> C \\> D \\\\\nC \\> 7,6 \\> 1,8 \\\\\nD \\> 10,0 \\> "
     "3,2\n\\end{game}",
     "", GAME},
    {"\\begin{pmatrix} 7,6 & 1,8 \\\\ 10,0 & 3,2 \\end{pmatrix}", "", GAME},
    {"\\begin{bmatrix} 3 & 0 \\\\ 4 & 1 \\end{bmatrix}", "--symmetric", "3 3; 0 4; 4 0; 1 1"},
    {TABULAR(TOP "C & \\frac{7}{2}, -\\tfrac12 & 1.5, -8 \\\\\n" BOTTOM), "",
     "7/2 -1/2; 3/2 -8; 10 0; 3 2"},
    {TABULAR(TOP "C & \\frac{b+c}{2}, b & b-c, 8 \\\\\n" BOTTOM), "--set b=5 --set c=2",
     "7/2 5; 3 8; 10 0; 3 2"},
    {TABULAR(ROWS), "--costs", "-7 -6; -1 -8; -10 0; -3 -2"},
    /* A sheet may quote LaTeX in a cell. */
    {"a1,a2,r1,r2,note\nC,C,7,6,\"\\begin{array}\"\nC,D,1,8,x\nD,C,10,0,y\nD,D,3,2,z\n", "", GAME}};

START_TEST(reads_the_game) {
    const rtmx_game *game = game_from(GOOD[_i][0], GOOD[_i][1]);
    ck_assert_str_eq(payoffs_of(game), GOOD[_i][2]);
    ck_assert_uint_eq(game->account.count, 0);
}
END_TEST

START_TEST(names_lose_their_markup) {
    const rtmx_game *game = game_from(TABULAR(" & \\textit{R\\&D} & Sit~still \\\\\n"
                                              "$U$ & 7,6 & 1,8 \\\\\n" BOTTOM),
                                      "");
    ck_assert_str_eq(rtmx_game_action_name(game, 0, 0), "U");
    ck_assert_str_eq(rtmx_game_action_name(game, 1, 0), "R&D");
    ck_assert_str_eq(rtmx_game_action_name(game, 1, 1), "Sit still");
}
END_TEST

/* The text, and how the message starts. */
static const char *const BAD[][2] = {
    {"\\begin{tabular}{ccc}\n" ROWS, "in:5:"},
    {TABULAR(ROWS) TABULAR(ROWS), "in:6:"},
    {TABULAR(""), "in:1:"},
    {TABULAR(TOP "C & 7,6 \\\\\n" BOTTOM), "in:3:"},
    {TABULAR(TOP "C & 7,6 & \\sqrt{2}, 8 \\\\\n" BOTTOM), "in:3:"},
    {TABULAR(TOP "C & 7,6 & 1\\frac{1}{2}, 8 \\\\\n" BOTTOM), "in:3:"},
    {TABULAR(TOP "C & 7,6 & \\frac{1}{0}, 8 \\\\\n" BOTTOM), "in:3:"},
    {TABULAR(TOP "C & 7,6 & 1e99999, 8 \\\\\n" BOTTOM), "in:3:"},
    {TABULAR(TOP "C & \\multicolumn{99999999999}{c}{7,6} \\\\\n" BOTTOM), "in:3:"}};

START_TEST(names_the_line) {
    const char *message = refusal_of(BAD[_i][0], strlen(BAD[_i][0]), "");
    ck_assert_msg(strncmp(message, BAD[_i][1], strlen(BAD[_i][1])) == 0, "%s", message);
}
END_TEST

START_TEST(a_cut_table_is_never_a_smaller_game) {
    const char *text = TABULAR(ROWS);
    for (size_t size = 0; size < (size_t)(strstr(text, "\\end") - text); size++)
        assert_contains(refusal_of(text, size, ""), "in:");
}
END_TEST

TESTS(latex_grids) {
    ADD_EACH(reads_the_game, GOOD);
    ADD(names_lose_their_markup);
    ADD_EACH(names_the_line, BAD);
    ADD(a_cut_table_is_never_a_smaller_game);
}

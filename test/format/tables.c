/* Tables as other programs print them, and headings that say more than the order of the columns. */
#include "support.h"

static const char GAME[] = "7 6; 1 8; 10 0; 3 2";
static const char SYMMETRIC[] = "7 7; 1 10; 10 1; 3 3";
static const char THREE[] =
    "3 3 3; 3/2 3/2 4; 3/2 4 3/2; 0 5/2 5/2; 4 3/2 3/2; 5/2 0 5/2; 5/2 5/2 0; 1 1 1";

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long strings are in parts */
static const char *const SPELLINGS[] = {
    /* pandas */
    "  a1 a2  r1  r2\n0  C  C   7   6\n1  C  D   1   8\n2  D  C  10   0\n3  D  D   3   2\n",
    "|    | a1   | a2   |   r1 |   r2 |\n|---:|:-----|:-----|-----:|-----:|\n|  0 | C    | C    |  "
    "  7 |    6 |\n|  1 | C    | D    |    1 |    8 |\n|  2 | D    | C    |   10 |    0 |\n|  3 | "
    "D    | D    |    3 |    2 |\n",
    "       r1  r2\na1 a2        \nC  C    7   6\n   D    1   8\nD  C   10   0\n   D    3   2\n",
    "a1,a2,r1,r2\nC,C,7,6\nC,D,1,8\nD,C,10,0\nD,D,3,2\n",
    "a1 a2  r1  r2\n C  C   7   6\n C  D   1   8\n D  C  10   0\n D  D   3   2\n",
    "  a1 a2  r1  r2\n0  C  C   7   6\n1  C  D   1   8\n2  D  C  10   0\n3  D  D   3   2\n\n[4 "
    "rows x 4 columns]\n",
    "         C       D\nC   (7, 6)  (1, 8)\nD  (10, 0)  (3, 2)\n",
    "|    | C       | D      |\n|:---|:--------|:-------|\n| C  | (7, 6)  | (1, 8) |\n| D  | (10, "
    "0) | (3, 2) |\n",
    "    C  D\nC   7  1\nD  10  3\n\n   C  D\nC  6  8\nD  0  2\n",
    ",0,1\n0,7,1\n1,10,3\n,0,1\n0,6,8\n1,0,2\n",
    ",actions,rewards\n0,\"('C', 'C')\",\"(7, 6)\"\n1,\"('C', 'D')\",\"(1, 8)\"\n2,\"('D', "
    "'C')\",\"(10, 0)\"\n3,\"('D', 'D')\",\"(3, 2)\"\n",
    "ep,actions,rewards\n0,\"[0, 0]\",[7. 6.]\n1,\"[0, 1]\",[1. 8.]\n2,\"[1, 0]\",[10.  "
    "0.]\n3,\"[1, 1]\",[3. 2.]\n",
    "step,actions,rewards\n0,\"{'p_0': 'C', 'p_1': 'C'}\",\"{'p_1': 6, 'p_0': 7}\"\n1,\"{'p_0': "
    "'C', 'p_1': 'D'}\",\"{'p_1': 8, 'p_0': 1}\"\n2,\"{'p_0': 'D', 'p_1': 'C'}\",\"{'p_1': 0, "
    "'p_0': 10}\"\n3,\"{'p_0': 'D', 'p_1': 'D'}\",\"{'p_1': 2, 'p_0': 3}\"\n",
    "  actions  rewards\n0  (C, C)   (7, 6)\n1  (C, D)   (1, 8)\n2  (D, C)  (10, 0)\n3  (D, D)   "
    "(3, 2)\n",
    "profile,Ann,Bob\n\"('C', 'C')\",7,6\n\"('C', 'D')\",1,8\n\"('D', 'C')\",10,0\n\"('D', "
    "'D')\",3,2\n",
    /* tabulate */
    "a1    a2      r1    r2\n----  ----  ----  ----\nC     C        7     6\nC     D        1     "
    "8\nD     C       10     0\nD     D        3     2\n",
    "+------+------+------+------+\n| a1   | a2   |   r1 |   r2 "
    "|\n|------+------+------+------|\n| C    | C    |    7 |    6 |\n| C    | D    |    1 |    8 "
    "|\n| D    | C    |   10 |    0 |\n| D    | D    |    3 |    2 "
    "|\n+------+------+------+------+\n",
    "| a1   | a2   |   r1 |   r2 |\n|------+------+------+------|\n| C    | C    |    7 |    6 "
    "|\n| C    | D    |    1 |    8 |\n| D    | C    |   10 |    0 |\n| D    | D    |    3 |    2 "
    "|\n",
    "====  ====  ====  ====\na1    a2      r1    r2\n====  ====  ====  ====\nC     C        7     "
    "6\nC     D        1     8\nD     C       10     0\nD     D        3     2\n====  ====  ====  "
    "====\n",
    " a1   | a2   |   r1 |   r2\n------+------+------+------\n C    | C    |    7 |    6\n C    | "
    "D    |    1 |    8\n D    | C    |   10 |    0\n D    | D    |    3 |    2\n",
    /* NumPy */
    "# payoff_1 payoff_2 action_1 action_2\n7.000000000000000000e+00 6.000000000000000000e+00 "
    "0.000000000000000000e+00 0.000000000000000000e+00\n1.000000000000000000e+00 "
    "8.000000000000000000e+00 0.000000000000000000e+00 "
    "1.000000000000000000e+00\n1.000000000000000000e+01 0.000000000000000000e+00 "
    "1.000000000000000000e+00 0.000000000000000000e+00\n3.000000000000000000e+00 "
    "2.000000000000000000e+00 1.000000000000000000e+00 1.000000000000000000e+00\n",
    "Bi matrix game with payoff matrices:\n\nRow player:\n[[ 7  1]\n [10  3]]\n\nColumn "
    "player:\n[[6 8]\n [0 2]]\n",
    "array([[ 7,  1],\n       [10,  3]])\narray([[6, 8],\n       [0, 2]])\n",
    /* R */
    "\"a1\" \"a2\" \"r1\" \"r2\"\n\"1\" \"C\" \"C\" 7 6\n\"2\" \"C\" \"D\" 1 8\n\"3\" \"D\" \"C\" "
    "10 0\n\"4\" \"D\" \"D\" 3 2\n",
    "\"\",\"a1\",\"a2\",\"r1\",\"r2\"\n\"1\",\"C\",\"C\",7,6\n\"2\",\"C\",\"D\",1,8\n\"3\",\"D\","
    "\"C\",10,0\n\"4\",\"D\",\"D\",3,2\n",
    "\"\";\"a1\";\"a2\";\"r1\";\"r2\"\n\"1\";\"C\";\"C\";7;6\n\"2\";\"C\";\"D\";1;8\n\"3\";\"D\";"
    "\"C\";10;0\n\"4\";\"D\";\"D\";3;2\n",
    "a1,a2,r1,r2\n1,C,C,7,6\n2,C,D,1,8\n3,D,C,10,0\n4,D,D,3,2\n",
    "  a1 a2 r1 r2\n1  C  C  7  6\n2  C  D  1  8\n3  D  C 10  0\n4  D  D  3  2\n",
    "\"x\" \"y\" \"p\" \"q\"\n\"1\" 0 0 7 6\n\"2\" 0 1 1 8\n\"3\" 1 0 10 0\n\"4\" 1 1 3 2\n",
    "$A\n     [,1] [,2]\n[1,]    7    1\n[2,]   10    3\n\n$B\n     [,1] [,2]\n[1,]    6    "
    "8\n[2,]    0    2\n\n",
    /* Polars, DuckDB and tibble */
    "shape: (4, 4)\n┌───┬───┐\n│ a1 ┆ a2 ┆ r1 ┆ r2 │\n│ --- ┆ --- ┆ --- ┆ --- │\n"
    "│ str ┆ str ┆ i64 ┆ i64 │\n╞═══╪═══╡\n│ C ┆ C ┆ 7 ┆ 6 │\n│ C ┆ D ┆ 1 ┆ 8 │\n"
    "│ D ┆ C ┆ 10 ┆ 0 │\n│ D ┆ D ┆ 3 ┆ 2 │\n└───┴───┘\n",
    "# A tibble: 4 x 4\n  x y p2 p1\n  <chr> <chr> <dbl> <dbl>\n1 C C 6 7\n2 C D 8 1\n3 D C 0 "
    "10\n4 D D 2 3\n",
    /* People */
    "me,you,your_payoff,my_payoff\nC,C,6,7\nC,D,8,1\nD,C,0,10\nD,D,2,3\n",
    "|||Bob||\n|-|-|-|-|\n|||C|D|\n|Ann|C|7, 6|1, 8|\n|Ann|D|10, 0|3, 2|\n",
    "||C|D|\n|-|-|-|\n|C|7, 6|1, **8**|\n|D|**10**, 0|3*, 2*|\n\nThe best replies are marked.\n",
    "|A|B|Payoffs|\n|-|-|-|\n|C|C|7, 6|\n|C|D|1, 8|\n|D|C|10, 0|\n|D|D|3, 2|\n",
    ",,Bob,\n,,C,D\nAnn,C,\"7,6\",\"1,8\"\n,D,\"10,0\",\"3,2\"\n",
    "a_move,b_move,a_score,b_score,a_total_score,b_total_score,a_reasoning\nC,C,7,6,7,6,trust\n"
    "C,D,1,8,8,14,hope\nD,C,10,0,18,14,greed\nD,D,3,2,21,16,fear\nD,D,3,2,24,18,habit\n",
    "r2,a1,,r1,a2\n6,C,0,7,C\n8,C,1,1,D\n0,D,2,10,C\n2,D,3,3,D\n",
    "# Payoffs\n\n| **Ann / Bob** | **C** | **D** |\n|:-:|:-:|:-:|\n| **C** | $7, 6$ | 1, 8 |\n| "
    "**D** | (10, 0) | 3,2 |\n",
    "2 2\n\n7 1\n10 3\n\n6 8\n0 2\n", "# A\n7 1\n10 3\n# B\n6 8\n0 2\n",
    "A = [[7, 1], [10, 3]]\nB = [[6, 8], [0, 2]]\n", "Player 1\n7 1\n10 3\nPlayer 2\n6 8\n0 2\n",
    "Payoffs A\n7 1\n10 3\n\nPayoffs B\n6 8\n0 2\n",
    "a1,a2,r2,r1\nC,C,6,7\nC,D,8,1\nD,C,0,10\nD,D,2,3\n",
    ",a1,r1,a2,r2\n0,C,7,C,6\n1,C,1,D,8\n2,D,10,C,0\n3,D,3,D,2\n",
    "a1,r1,a2,r2\n0,7,0,6\n0,1,1,8\n1,10,0,0\n1,3,1,2\n",
    "row,col,u_col,u_row\nC,C,6,7\nC,D,8,1\nD,C,0,10\nD,D,2,3\n",
    "a1,a2,r1,r2,std1,n\nC,C,7,6,0.1,5\nC,D,1,8,0.1,5\nD,C,10,0,0.1,5\nD,D,3,2,0.1,5\n",
    "a1,a2,mean_1,mean_2,std_1,std_2\nC,C,7,6,0.1,0.3\nC,D,1,8,0.1,0.3\nD,C,10,0,0.1,0.3\nD,D,3,2,"
    "0.1,0.3\n",
    "2\n2 2\n\n7 10 1 3 6 0 8 2\n",
    "t,who,x,y,p,q\n1,me,C,C,7,6\n2,me,C,D,1,8\n3,me,D,C,10,0\n4,me,D,D,3,2\n",
    "x,y,p,q\nC,C,7,6\n#C,D,0,0\nC,D,1,8\nD,C,10,0\nD,D,3,2\n",
    "Team # 1,Team # 2,p,q\nC,C,7,6 # both, at once\nC,D,1,8\nD,C,10,0\nD,D,3,2\n",
    "x,y,p,q\n#1,#1,7,6\n#1,#2,1,8\n#2,#1,10,0\n#2,#2,3,2\n",
    "x,y,p,q\n\xC3\xA9,C,7,6\ne\xCC\x81,D,1,8\nz,C,10,0\nz,D,3,2\n",
    ",L,R\nU,7,1\nD,10,3\n\n,U,D\nL,6,0\nR,8,2\n"};

static const char *const SYMMETRIC_SPELLINGS[] = {
    "array([[ 7.,  1.],\n       [10.,  3.]])\n",
    "[[ 7.  1.]\n [10.  3.]]\n",
    "    C  D\nC   7  1\nD  10  3\n",
    "    0  1\n0   7  1\n1  10  3\n",
    "a2   C  D\na1       \nC    7  1\nD   10  3\n",
    "a1,C,D\nC,7,1\nD,10,3\n",
    "|    |   0 |   1 |\n|---:|----:|----:|\n|  0 |   7 |   1 |\n|  1 |  10 |   3 |\n",
    "\"V1\" \"V2\"\n\"1\" 7 1\n\"2\" 10 3\n",
    "\"\",\"V1\",\"V2\"\n\"1\",7,1\n\"2\",10,3\n",
    "     [,1] [,2]\n[1,]    7    1\n[2,]   10    3\n",
    "me,other,x,count\nC,C,7,3\nC,D,1,4\nD,C,10,5\nD,D,3,6\n",
    "focal,partner,fitness,SE\nC,C,7,0.1\nC,D,1,0.2\nD,C,10,0.3\nD,D,3,0.4\n",
    "opponent_action,action,payoff\nC,C,7\nD,C,1\nC,D,10\nD,D,3\n",
    "strategy,opponent,mean,std\nC,C,7,0.2\nC,D,1,0.3\nD,C,10,0.4\nD,D,3,0.5\n",
    "them,me,payoff\nC,C,7\nD,C,1\nC,D,10\nD,D,3\n",
    "col,row,payoff\nC,C,7\nD,C,1\nC,D,10\nD,D,3\n",
    "a2,a1,reward\nC,C,7\nD,C,1\nC,D,10\nD,D,3\n",
    "Ann,Bob,Bob's points\nC,C,7\nC,D,10\nD,C,1\nD,D,3\n",
    ",C,D\nC,\"7,7\",\"1,10\"\nD,\"10,1\",\"3,3\"\n",
    ",C,D\nC,(8, 6),(0, 11)\nD,(9, 2),(3, 3)\n",
    "NFG 1 R \"\" {\"A\" \"B\"} {{\"C\" \"D\"} {\"d\" \"c\"}} 2 9 4 2 8 6 11 0",
    "[[[8, 6], [0, 11]], [[9, 2], [3, 3]]]"};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

START_TEST(needs_no_option) {
    ck_assert_str_eq(payoffs_of(game_from(SPELLINGS[_i], "")), GAME);
}
END_TEST

START_TEST(needs_only_symmetric) {
    ck_assert_str_eq(payoffs_of(game_from(SYMMETRIC_SPELLINGS[_i], "--symmetric")), SYMMETRIC);
}
END_TEST

/* The text, the options, the payoffs, and something that the notes or the reading must say. */
static const char *const GAMES[][4] = {
    {"[[[ 7  1]\n  [10  3]]\n\n [[ 6  8]\n  [ 0  2]]]\n", "--player-axis first", GAME,
     "a printed array"},
    {"array([[[ 7.,  6.],\n        [ 1.,  8.]],\n\n       [[10.,  0.],\n        [ 3.,  2.]]], "
     "dtype=float32)\n",
     "--player-axis last", GAME, "along the last axis"},
    {"{\"payoffs\": [[[7, 1], [10, 3]], [[6, 8], [0, 2]]], \"seed\": 1}", "", "7 1; 10 3; 6 8; 0 2",
     "--player-axis first"},
    {"{\"payoffs\": [[[7, 6], [1, 8]], [[10, 0], [3, 2]]], \"seed\": 1}", "", GAME,
     "ignored: seed"},
    {"2 2 1\n1 2 3 4", "--input gam", "1 3; 2 4", "2 players with 2 and 1 actions"},
    {"Interaction index,Player index,Opponent index,Repetition,Player name,Opponent "
     "name,Actions,Score,Score difference,Turns,Score per "
     "turn,Win\n0,0,0,0,Cooperator,Cooperator,CC,14,0,2,7.0,0\n1,0,0,0,Cooperator,Cooperator,CC,14,"
     "0,2,7.0,0\n2,0,1,0,Cooperator,Defector,CC,2,0,2,1.0,0\n3,1,0,0,Defector,Cooperator,DD,20,0,2,"
     "10.0,0\n4,1,1,0,Defector,Defector,DD,6,0,2,3.0,0\n5,1,1,0,Defector,Defector,DD,6,0,2,3.0,0\n",
     "--symmetric", "14 14; 2 20; 20 2; 6 6", "payoff: Score;"},
    {",actions,rewards\n0,\"('C', 'C')\",\"(7, 6)\"\n1,\"('C', 'D')\",\"(1, 8)\"\n2,\"('D', "
     "'C')\",\"(10, 0)\"\n3,\"('D', 'D')\",\"(3, 2)\"\n",
     "--actions actions --payoffs rewards", GAME, "rewards[1], rewards[2]"},
    {"a1,a2,r1,r2,seat,desk\nC,C,7,6,,\nC,D,1,8,,\nD,C,10,0,4,4\nD,D,3,2,4,4\n", "--actions a1,a2",
     GAME, "ignored: seat, desk"},
    {"x,y,p,q\nC,C,7,6\n#odd,even,1,1\nC,D,1,8\nD,C,10,0\nD,D,3,2\n", "--comments yes", GAME,
     "4 episodes"},
    {"x,y,p,q\n#a,C,7,6\n#a,D,1,8\nb,C,10,0\nb,D,3,2\n", "--comments no", GAME, "4 episodes"},
    {"x,y,p,q\nD,D,3,2\nC,D,4,10\nD,C,14,10\nC,C,21,16\nD,D,24,18\nC,D,25,26\n", "",
     "21 16; 29/2 18; 14 10; 27/2 10", "p looks like a running total"},
    {",C,D\nC,\"1,5\",\"0,5\"\nD,\"2,5\",\"1,0\"\n", "--symmetric --decimal comma",
     "3/2 3/2; 1/2 5/2; 5/2 1/2; 1 1", "one matrix"},
    {",C,D\nC,\"1,5\",\"0,5\"\nD,\"2,5\",\"1,0\"\n", "--symmetric --decimal point",
     "3 3; 5/2 7/2; 7/2 5/2; 1/2 1/2", "pooled"},
    {"others,non-cooperator,cooperator\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", THREE,
     "defector: non-cooperator"},
    {"other contributors,Free-riders,Contributors\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", THREE,
     "3 players"},
    {"others,selfish,rest\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", THREE, "cooperator: rest"},
    {"n_selfish,mean_collective,mean_selfish,std\n0,3,,1\n1,1.5,4,1\n2,0,2.5,1\n3,,1,1\n", "",
     THREE, "all defectors"},
    {"others,hawk,dove\n0,1,0\n1,2.5,1.5\n2,4,3\n", "--payoffs dove,hawk", THREE,
     "cooperator: dove"},
    {"other hawks,dove,hawk\n0,3,4\n1,1.5,2.5\n2,0,1\n", "--payoffs dove,hawk", THREE,
     "other defectors"},
    {"other cheaters,cooperate,cheat\n0,3,4\n1,1.5,2.5\n2,0,1\n", "", THREE, "other defectors"},
    {"others,free rider,non-free-rider\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", THREE, "cooperator: non"},
    {"others,don't cooperate,cooperate\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", THREE, "defector: don't"},
    {"other cooperators,0,1,2\ndefect,1,2.5,4\ncooperate,0,1.5,3\n", "", THREE, "3 players"},
    {"x,y,years x,years y\nC,C,-1,-1\nC,D,-3,0\nD,C,0,-3\nD,D,-2,-2\n", "",
     "-1 -1; -3 0; 0 -3; -2 -2", "years x"},
    {"other cooperators;cooperate;defect\n0;0;1\n1;1,5;2,5\n2;3,0;4,0\n", "", THREE, "Schelling"}};

START_TEST(says_how_it_was_read) {
    const rtmx_game *game = game_from(GAMES[_i][0], GAMES[_i][1]);
    ck_assert_str_eq(payoffs_of(game), GAMES[_i][2]);
    const char *said = format("%s%s", notes(), game->account.words);
    assert_contains(said, GAMES[_i][3]);
}
END_TEST

#define ROWS "C,C,7,6\nC,D,1,8\nD,C,10,0\nD,D,3,2\n"

/* The text, the options, how the message starts, and what else it says. */
static const char *const QUESTIONS[][4] = {
    {"a,b,reward,total_reward\n" ROWS, "", "in:1: total_reward", "--payoffs"},
    {"a,b,mu,sigma\n" ROWS, "", "in:1: sigma", "--payoffs"},
    {"a,b,reward,normalized_reward\n" ROWS, "", "in:1: normalized_reward", "--payoffs"},
    {"a,b,years a,years b\n" ROWS, "", "in:1: years a", "add --costs"},
    {"action,last_action,reward,last_reward\n" ROWS, "", "in:1: last_reward", "--actions"},
    {"a1,a2,total_reward\nC,C,13\nC,D,9\nD,C,10\nD,D,5\n", "--symmetric", "in:1: total_reward",
     "together"},
    {"x_actions,y_actions,x_scores,y_scores\n[0 1],[0 0],[7 10],[6 0]\n[0 1],[1 1],[1 3],[8 2]\n",
     "--symmetric", "in:1:", "several rounds"},
    {"pd.1.player.choice,pd.1.player.payoff,pd.2.player.choice,pd.2.player.payoff\nC,7,C,7\nC,1,D,"
     "3\nD,3,C,1\nD,3,D,3\n",
     "", "in:1:", "wide export"},
    {",C,D\nC,3/3,1/5\nD,5/1,2/2\n", "--symmetric", "in:2:", "(3, 3)"},
    {"  x y p q\n  <chr> <chr> <dbl> <dbl>\n1 C C 7 6\n2 C D 1 8\n# i 9 more rows\n", "",
     "in:4:", "left out"},
    {"s1,s2,min,max\n" ROWS, "", "in:1: max", "--payoffs"},
    {"treatment,action,payoff,other_payoff\n" ROWS, "", "in:5:", "--actions"},
    {"treatment,a1,a2,r1,r2\nlo,C,C,7,6\nlo,C,D,1,8\nlo,D,C,10,0\nlo,D,D,3,2\nhi,C,C,14,6\nhi,C,D,"
     "2,8\nhi,D,C,20,0\nhi,D,D,6,2\n",
     "", "in:1: treatment", "--actions"},
    {"C,C,7,1\nC,D,1,2\nD,C,10,3\nD,D,3,4\nC,C,7,5\nC,D,1,6\nD,C,10,7\nD,D,3,8\n", "",
     "in:1: column 4", "row counter"},
    {"1 1 1 7\n1 2 1 6\n2 1 1 1\n2 2 0 8\n3 1 0 9\n3 2 1 0\n4 1 0 3\n4 2 0 2\n", "",
     "in:1: column 1", "clock"},
    {"C,C,NA,NA\n" ROWS, "", "in:1:", "'NA' is not a number"},
    {"C,C,9\n" ROWS, "", "in:1:", "missing"},
    {"C,C\nx,y,p,q\n" ROWS, "", "in:6:", "the profile C,y"},
    {"x,y,p,q\n#N/A,C,1,1\n" ROWS, "", "in:6:", "#N/A,D"},
    {"x,y,p,q\n#odd,even,1,1\n" ROWS, "", "in:2:", "--comments"},
    {"a1,a2,r1,r2\nCooperate,Cooperate,7,6\nCooperate,Defect,1,8\nDefect,Cooperate,10,0\nDefect,"
     "Defekt,3,2\n",
     "", "in:5: 2 of the 6 profiles", "'Defect' and 'Defekt'"},
    {"x,y,p,q\n" ROWS, "--actions x,y --payoffs y,q", "in:1:", "one role"},
    {"x,y,p,p\n" ROWS, "--payoffs p,p", "in:1:", "give the number"},
    {"[[1 2 ... 4]\n [5 6 ... 8]]", "--symmetric", "in:1:", "left out"},
    {"[[[ 7  1]\n  [10  3]]\n\n [[ 6  8]\n  [ 0  2]]]\n", "", "in:1:", "--player-axis"},
    {"[[[3, 0], [5, 1]], [[3, 5], [0, 1]]]", "", "in:1:", "--player-axis"},
    {"7 1\n10 3\n\n7 1\n10 3\n", "", "in:4:", "equal"},
    {",C,D\nC,7,1\nD,10,3\n\n,D,C\nC,8,6\nD,2,0\n", "", "in:6:", "same order"},
    {",Defekt,Cooperate\nCooperat,1,7\nDefect,3,10\n", "--symmetric", "in:1:", "same order"},
    {",C,D\nC,\"1,5\",\"0,5\"\nD,\"2,5\",\"1,0\"\n", "--symmetric", "in:2:", "--decimal"},
    {",C,D\nC,x,y\nD,(4, 0),(1, 1)\nE,(4, 0),(1, 1)\n", "", "in:2:", "not two payoffs"},
    {"2\n2 2\n7 10 1 3 6 0 8\n", "--input gam", "in:3:", "8 payoffs"},
    {"others,hawk,dove\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", "in:1:", "--payoffs"},
    {"round,cooperate,defect\n0,1,2\n1,2,3\n2,3,5\n", "--count others", "in:1:", "a time"},
    {"NFG 1 R \"\" {\"A\" \"B\"} {2 1} 1 2 3 4", "--symmetric", "in:", "same actions"}};

START_TEST(asks_rather_than_guesses) {
    const char *message = refusal_of(QUESTIONS[_i][0], strlen(QUESTIONS[_i][0]), QUESTIONS[_i][1]);
    ck_assert_msg(strncmp(message, QUESTIONS[_i][2], strlen(QUESTIONS[_i][2])) == 0, "%s", message);
    assert_contains(message, QUESTIONS[_i][3]);
}
END_TEST

START_TEST(a_long_comment_hides_no_format) {
    text_buffer text = {0};
    for (size_t k = 0; k < 300; k++)
        text_printf(&text, "# parameter %zu\n", k);
    text_add_string(&text, "[1 1] : [ 7 6 ]\n[2 1] : [ 10 0 ]\n[1 2] : [ 1 8 ]\n[2 2] : [ 3 2 ]\n");
    ck_assert_str_eq(payoffs_of(game_from(keep(text.data), "")), GAME);
}
END_TEST

START_TEST(labels_of_a_transfer_matrix_name_all_players_or_none) {
    shell("echo 'NFG 1 R \"\" {\"Anna\" \"Boris\"} {2 2} 3 3 4 0 0 4 1 1' > g.nfg");
    const char *command = "printf ',%s\\n%s,0.9,0.1\\n%s,0.25,0.75\\n' > m.csv; "
                          "rtmx apply g.nfg --matrix m.csv --format csv 2>&1";
    assert_contains(shell(command, "boris,Anna", "boris", "Anna").out, "1,2,2/5,18/5");
    assert_contains(shell(command, "Boris,Ana", "Boris", "Ana").out, "m.csv:3: 'Ana'");
    assert_contains(shell(command, "Borris,Ana", "Borris", "Ana").out, "is not a player");
    assert_contains(shell(command, "0,1", "0", "1").out, "1,2,1,3");
    assert_contains(shell(command, "x,y", "x", "y").out, "in the players' order");
}
END_TEST

START_TEST(spellings_of_one_name) {
    ck_assert(text_same("JOS\xC3\x89", "jose\xCC\x81"));
    ck_assert(!text_same("Jos\xC3\xA9", "Jose"));
    /* A Hangul syllable and its letters; two marks in either order. */
    ck_assert(text_same("\xED\x95\x9C", "\xE1\x84\x92\xE1\x85\xA1\xE1\x86\xAB"));
    ck_assert_str_eq(keep(text_decompose("E\xCC\x82\xCC\xA3")),
                     keep(text_decompose("\xE1\xBB\x86")));
    ck_assert(text_near("Anna", "ana") && text_near("defect", "defcet") && !text_near("C", "D"));
    ck_assert(text_near("cooperate", "coperete") && !text_near("hawk", "dove"));
}
END_TEST

TESTS(tables) {
    ADD_EACH(needs_no_option, SPELLINGS);
    ADD_EACH(needs_only_symmetric, SYMMETRIC_SPELLINGS);
    ADD_EACH(says_how_it_was_read, GAMES);
    ADD_EACH(asks_rather_than_guesses, QUESTIONS);
    ADD(a_long_comment_hides_no_format);
    ADD(labels_of_a_transfer_matrix_name_all_players_or_none);
    ADD(spellings_of_one_name);
}

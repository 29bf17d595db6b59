/* Each format, in the shapes that people give it. */
#include "support.h"

static const char PD[] = "3 3; 0 4; 4 0; 1 1";
static const char UNEVEN[] = "1 2; 3 4; 5 6; 7 8; 9 10; 11 12";
static const char HALVES[] = "3/2 3/2; 0 2; 2 0; 1/2 1/2";
static const char THREE[] =
    "3 3 3; 3/2 3/2 4; 3/2 4 3/2; 0 5/2 5/2; 4 3/2 3/2; 5/2 0 5/2; 5/2 5/2 0; 1 1 1";

/* The text, the options, the payoffs, and something that the notes or the reading must say. */
static const char *const GAMES[][4] = {
    {"NFG 1 R \"\" { \"A\" \"B\" } { 2 3 } 1 2 7 8 3 4 9 10 5 6 11 12", "", UNEVEN},
    {"NFG 1 D \"Generated\nby \\\"GAMUT\\\"\" { \"A\" \"B\"}{ 2 2 }\n\n3.0 3.0 4.0E0 0.0 0.0 4.0 "
     "1.0 10.0E-1 ",
     "", PD},
    {"NFG 1 R \"\" { \"A\" \"B\" } { { \"D\" \"c\" } { \"C\" \"D\" } } \"a {comment}\" 4 0 3 3 1 1 "
     "0 4",
     "", PD},
    {"NFG 1 R \"\" {\"A\" \"B\"} {{\"1\" \"2\"} {\"1\" \"2\"}} { {\"x\" 1e60, 3} {\"\" 4 1/2} } 1 "
     "2 0 2",
     "", "1000000000000000000000000000000000000000000000000000000000000 3; 0 0; 4 1/2; 4 1/2"},
    {"# from my notes\nnfg 1 r \"\" {\"A\" \"B\"} {2 2} 3,3, 4,0, 0,4, 1,1", "", PD},
    {"# Actions:\t2 2\n[1  1] :\t[ 3.0 3.0 ]\n[2  1] :\t[ 4 0 ]\n[1  2] :\t[ 0 4 ]\n[2  2] :\t[ 1 "
     "1 ]\n",
     "", PD},
    {"{\"payoffs\": [[[1,2],[3,4],[5,6]], [[7,8],[9,10],[\"11\",\"24/2\"]]], \"note\": null}", "",
     UNEVEN},
    {"{\"actions\": [[\"Defect\", \"Cooperate\"], [0, 1]], \"payoffs\": "
     "[[[4,0],[1,1]],[[3,3],[0,4]]]}",
     "", PD},
    {"[[(3, 3), (0, 4)], [(4, 0), (1, 1)],]", "--guess no", PD, "along the last axis"},
    {"// OpenSpiel\n[[[3,0],[4,1]], [[3,4],[0,1]]]", "--player-axis first", PD},
    {"[[[1,3,5],[7,9,11]], [[2,4,6],[8,10,12]]]", "", UNEVEN},
    {"[[3, 0], [4, 1]]", "--symmetric", PD},
    {"D,D,1,1\nC,C,3,3\nD,C,4,0\nC,D,0,4\n", "", PD},
    {"0 0 3 3\n0 1 0 4\n1 0 4 0\n1 1 1 1\n", "", PD, "--symmetric"},
    {"a1,a2,r1,r2\n0,0,3,3\n0,1.0,0,4\n1,0,4,0\n1,1,1,1\n1,1,1,1\n", "", PD, "actions: a1, a2"},
    {"0,1,2,3\nC,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n", "", PD},
    {"reward_b,action_a,reward_a,action_b,note\n3,C,3,C,x\n4,C,0,D,y\n0,D,4,C,z\n1,D,1,D,w\n", "",
     PD, "ignored: note"},
    {"t,x,y,p,q\n1,C,C,2,3\n2,C,D,0,4\n3,D,C,4,0\n4,D,D,1,1\n5,C,C,4,3\n",
     "--actions X,y --payoffs 4-5", PD, "C,C: 2; C,D: 1"},
    {"x,y,p,q\nC,C,0.1,0\nC,C,0,0\nC,C,0,1\nC,D,0,4\nD,C,4,0\nD,D,1,1\n", "",
     "1/30 1/3; 0 4; 4 0; 1 1", "averaged"},
    {"x;y;p;q\nC;C;1,5;1,500\nC;D;0;2\nD;C;2;0\nD;D;0,5;0,5\n", "", HALVES},
    {"x;y;p;q\nC;C;1,500;3\nC;D;0;2\nD;C;2;0\nD;D;1;1\n", "--decimal point",
     "1500 3; 0 2; 2 0; 1 1"},
    {"x;y;p;q\nC;C;1.500,5;3\nC;D;0;2\nD;C;2;0\nD;D;1;1\n", "", "3001/2 3; 0 2; 2 0; 1 1"},
    {"x,y,p,q\nC,C,0.3333333333333333,3\nC,D,0,4\nD,C,4,0\nD,D,1,0.6666667\n", "--snap 1e-6",
     "1/3 3; 0 4; 4 0; 1 2/3"},
    {"x,y,p,q\nC,C,0.333333,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n", "", "333333/1000000 3; 0 4; 4 0; 1 1",
     "--snap 1e-5"},
    {",Cooperate,Defect\nCooperate,\"3,3\",\"0,4\"\nDefect,\"4,0\",\"1,1\"\n", "", PD},
    {"Ann \\ Bob,D,C\nD,(1, 1),(4, 0)\nC,(0, 4),(3, 3)\n", "", PD},
    {"1,2 3,4 5,6\n7,8 9,10 11,12\n", "", UNEVEN},
    {"\tL\tM\tR\nU\t1,2\t3,4\t5,6\nD\t7,8\t9,10\t11,12\n", "", UNEVEN},
    {"    C      D\nC (3, 3) (0, 4)\nD (4, 0) (1, 1)\n", "", PD},
    {";C;D\nC;3,3;0,4\nD;4,0;1,1\n", "", PD, "a grid"},
    {";1;2\n1;3,3;0,4\n2;4,0;1,1\n", "", PD},
    {",0,1\n0,\"3,3\",\"0,4\"\n1,\"4,0\",\"1,1\"\n", "", PD},
    {",C,D\n0,\"3,3\",\"0,4\"\n1,\"4,0\",\"1,1\"\n", "", PD},
    {";C;D\nC;(1,5; 1,5);(0; 2)\nD;(2; 0);(0,5; 0,5)\n", "", HALVES},
    {"3.0e+00 0.0e+00\n4.0e+00 1.0e+00\n", "--symmetric", PD},
    {";C;D\nC;1,5;0\nD;2;0,5\n", "--symmetric", HALVES},
    {",0,1\n0,3,0\n1,4,1\n", "--symmetric", PD},
    {"0,1\n3,0\n4,1\n", "--symmetric", PD},
    {"D,C\n1,4\n0,3\n", "--symmetric", PD},
    {"n,c,d\n0,,1\n1,0,2.5\n2,1.5,4\n3,3,\n", "", THREE, "counts all cooperators"},
    {"3 3 nan\n0 NaN 1\n1 0 2.5\n2 1.5 4\n", "", THREE, "all cooperators"},
    {"# k defect cooperate\n0.0e0 1 nan\n1.0e0 2.5 0\n2.0e0 4 1.5\n3.0e0 nan 3\n", "", THREE},
    {"0,1,\n1,2.5,0\n2,4,1.5\n3,,3\n", "", THREE},
    {"cooperate,defect\n,1\n0,2.5\n1.5,4\n3,\n", "", THREE},
    {"Other cooperators,Defect,Cooperate\n0,1,0\n1,2.5,1.5\n2,4,3\n", "", THREE,
     "cooperator: Cooperate; defector: Defect"},
    {"co-players,c_mean,c_std,d_mean,d_std\n0,0,1,1,1\n1,1.5,1,2.5,1\n2,3,1,4,1\n", "", THREE},
    {"n_defectors,c,d\n0,3,\n1,1.5,4\n2,0,2.5\n3,,1\n", "", THREE},
    {"0,0,1\n1,1.5,2.5\n2,3,4\n", "--count others", THREE, "first reward"},
    {"k,c,d\n0,0,1\n1,0,2.5\n2,1.5,4\n3,3,0\n", "--count total", THREE, "ignored"},
    {"k,x,y,z\n0,9,0,1\n1,9,1.5,2.5\n2,9,3,4\n", "--count others --payoffs y,z", THREE}};

START_TEST(reads_the_game) {
    const rtmx_game *game = game_from(GAMES[_i][0], GAMES[_i][1]);
    ck_assert_str_eq(payoffs_of(game), GAMES[_i][2]);
    const char *said = format("%s%s", notes(), game->account.words);
    if (GAMES[_i][3])
        assert_contains(said, GAMES[_i][3]);
}
END_TEST

START_TEST(keeps_names_and_makes_them_distinct) {
    const rtmx_game *game = game_from("{\"players\": [\"Bj\\u00f6rn \\ud83d\\ude00\", \"\"], "
                                      "\"actions\": [[\"x\", \"x\"], [\"\", \"cooperate\"]],"
                                      " \"payoffs\": [[[1,2],[3,4]],[[5,6],[7,8]]]}",
                                      "");
    ck_assert_str_eq(rtmx_game_player_name(game, 0), "Bj\xC3\xB6rn \xF0\x9F\x98\x80");
    ck_assert_str_eq(rtmx_game_player_name(game, 1), "2");
    ck_assert_str_eq(rtmx_game_action_name(game, 0, 1), "x (2)");
    ck_assert_str_eq(rtmx_game_action_name(game, 1, 0), "cooperate");
}
END_TEST

/* Long enough for several chunks, with numbers of every kind across their joins. */
START_TEST(a_long_body_is_read_in_order) {
    static const char *const forms[] = {"%d ", "%d.0\n", "%d/1 , ", "%d0e-1\t", "+%d "};
    text_buffer text = {0};
    text_add_string(&text, "NFG 1 R \"\" {\"\" \"\"} {300 200}\n");
    for (int k = 0; k < 120000; k++)
        text_printf(&text, forms[k % 4 + (k % 40003 == 3)], k);
    const rtmx_game *game = game_from(keep(text.data), "");
    size_t wrong = 0;
    for (uint32_t p = 0; p < 60000; p++) {
        mpq_t *payoffs = game_rewards(game, (uint32_t[]){p % 300, p / 300});
        wrong +=
            mpq_cmp_ui(payoffs[0], 2UL * p, 1) != 0 || mpq_cmp_ui(payoffs[1], 2UL * p + 1, 1) != 0;
        mem_free_rationals(payoffs, 2);
    }
    ck_assert_uint_eq(wrong, 0);
    *strstr(text.data, "\n100002/1") = 'x';
    assert_contains(refusal_of(text.data, text.length, ""), "in:30000: too few");
}
END_TEST

TESTS(readers) {
    ADD_EACH(reads_the_game, GAMES);
    ADD(keeps_names_and_makes_them_distinct);
    ADD(a_long_body_is_read_in_order);
}

#!/bin/sh
# Usage: run.sh BUILD SECONDS [TARGET...]
# Fuzzes each target for that long, one to a core. A finding is left in BUILD/fuzz as TARGET-crash-*;
# once it is fixed, copy it to test/fuzz/findings, where the tests replay it.
# If SECONDS is "quick", each target gets its seeds and a few mutations from a fixed random seed.
# FUZZER names a fuzzer other than BUILD/fuzz/fuzzer.
set -eu
build=$1 seconds=$2
shift 2
[ $# -gt 0 ] || set -- expression nfg csv json npy gamut gam schelling edges gml graphml pajek mtx adjacency \
    adjlist gexf node-link yed latex profiles markov policy any inspect matrix verify derivation
work=$build/fuzz

# seed TARGET CHOICE: takes a file on standard input, and adds the byte that picks the options. CHOICE is
# in octal, and from 200 on it counts through the table READING in target.c.
seed() {
    mkdir -p "$work/$1" "$work/any" "$work/inspect"
    { cat && printf '%b' "\\0$2"; } >"$work/seed"
    name=seed-$(cksum <"$work/seed" | tr -dc 0-9)
    cp "$work/seed" "$work/any/$name"
    cp "$work/seed" "$work/inspect/$name"
    mv "$work/seed" "$work/$1/$name"
}

for game in data/*.nfg; do
    for format in nfg csv json npy; do
        "$build/rtmx" convert "$game" --format $format --quiet | seed $format 0
    done
done
printf 'NFG 1 D "" {"A" "B"} {2 1} {{"" 1.5e3, 2/3}} 1 0' | seed nfg 0
printf 'Title\r\n;C;D\r\nC;"3,3";(0; 4)\r\nD;4,0;1,1\r\n' | seed csv 0
printf ',a,b\na,1.5,0\nb,4,1\n' | seed csv 201
printf '\223NUMPY\1\0\120\0%-80s\1\2\3\4\5\6' "{'descr':[('a','|u1'),('b','<f2')],'fortran_order':True,'shape':(2,1)}" | seed npy 0
printf '# Actions: 2 1\n[1 1] : [ 3.0 3 ]\n[2 1] : [ 4 -1E2 ]\n' | seed gamut 0
seed schelling 0 <data/harvest.csv
printf 'others;c;d\n0;0;1\n1;1,5;2,5\n' | seed schelling 0
seed edges 0 <data/village.edges
printf "source,target,weight\n0,1,2\n1,2,{'weight': 4}\n" | seed edges 0
printf '%% bip posweighted\n%% 2 2 3\n1 1 2 1500000000\n2 3 .5 1500000060\n' | seed edges 0
printf '# Directed graph\n# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n' | seed edges 216
printf 'Source,Target,Type,cost\na,b,Directed,2\nb,c,Undirected,3\n' | seed edges 221
printf '4 3\n1 2\n2 3.0\n3 4\n' | seed edges 213
written=test/format/written
for format in gml graphml mtx adjlist; do
    for file in "$written"/*."$format"; do seed $format 0 <"$file"; done
done
for file in "$written"/*.net; do seed pajek 0 <"$file"; done
for file in "$written"/*edge*; do seed edges 0 <"$file"; done
for file in "$written"/*matrix* "$written"/*print* "$written"/*.npy; do seed adjacency 0 <"$file"; done
printf 'graph[node[id 1]node[id 2 label"&#233;"]edge[source 1 target 2 cost 2 g[x 1]]]' | seed gml 221
printf '<graphml><key id="w" attr.name="weight"><default>2</default></key><graph><!-- -->%s' \
    '<node id="a"/><node id="b"/><edge source="a" target="b"><data key="w"><![CDATA[3]]></data></edge></graph></graphml>' |
    seed graphml 0
printf '<gexf><graph defaultedgetype="directed"><attributes class="edge">%s%s%s' \
    '<attribute id="0" title="cost"><default>2</default></attribute></attributes><nodes><node id="a" label="A"/>' \
    '<node id="b"/></nodes><edges><edge source="a" target="b" type="mutual" weight="1.5"/><edge source="b" target="a">' \
    '<attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>' | seed gexf 221
printf '<gexf><graph><nodes><node id="0"/><node id="1"/></nodes>%s' \
    '<edges><edge source="0" target="1" weight="2"/></edges></graph></gexf>' | seed gexf 0
printf '{"directed":true,"multigraph":true,"nodes":[{"id":[0,1]},{"id":"b","label":"B"}],%s' \
    '"edges":[{"source":[0,1],"target":"b","key":0,"weight":2},{"source":"b","target":[0,1]}]}' | seed node-link 0
printf '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1,"cost":0.5}]}' | seed node-link 0
printf '<graphml><graph><node id="a"/><node id="g" yfiles.foldertype="group"><graph edgedefault="directed">%s%s' \
    '<node id="b"/><node id="h" yfiles.foldertype="folder"><graph><node id="c"/></graph></node>' \
    '<edge source="b" target="c"/></graph></node><edge source="a" target="b"/></graph></graphml>' | seed yed 0
printf '%s\n' '\begin{tabular}{cc|c|c} & & \multicolumn{2}{c}{Bob} \\ & & \textbf{C} & D \\ \cline{3-4} % note' \
    '\multirow{2}{*}{Ann} & C & \(3, 3\) & 0, \frac{9}{2} \\[2pt] & D & 4^*, 0 & 1 \pm 2, 1 \end{tabular}' | seed latex 0
printf '%s' '\begin{pmatrix} 3 & 0 \\ 4 & \tfrac12 \end{pmatrix}' | seed latex 201
printf '%s' '\begin{game}{2}{2} \> C \> D \\ C \> b-c,b-c \> -c,b \\ D \> b,-c \> 0,0 \end{game}' | seed latex 231
printf '*Network\n*Vertices 3 1\n*Matrix :1\n2 0\n*Partition\n*Vertices 3\n1\n' | seed pajek 0
printf '*Vertices 3\n*Edgeslist\n1 2 3\n*Arcs 1\n2 3 c Blue\n' | seed pajek 216
printf '%%%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n' | seed mtx 0
printf 'a: b, c\nb: a\n' | seed adjlist 216
printf '1 2 3 4\n2\n3 4\n4\n' | seed adjlist 0
printf '2\n2 2\n\n3 4 0 1 3 0 4 1\n' | seed gam 0
log='t,who,action,payoff\n1,a,C,3\n1,b,C,3\n2,a,C,0\n2,b,D,4\n3,a,D,4\n3,b,C,0\n4,a,D,1\n4,b,D,1\n'
for choice in 223 224 225; do printf '%b' "$log" | seed csv $choice; done
printf 'x,y,p\nC,C,3\nC,D,0\n#D,D,9\nD,C,4\nD,D,1\n' | seed csv 226
printf '#x,y,3,3\n#x,z,0,4\nw,y,4,0\nw,z,1,1\n' | seed csv 230
printf 'C,C,3 +- 0.5,3\302\2611\nC,D,0 +/- 2,4\nD,C,4,0\nD,D,1,1\n' | seed csv 0
printf '|a|3+-1, 3 \\pm 2|0, 4|\n|b|4, 0|(1; 1,5+-0,5)|\n' | seed csv 0
printf '[[["3 +- 1", "3\\u00b12"], [0, 4]], [[4, 0], [1, 1]]]' | seed json 0
summary=',,r1,r1,r1,r2,r2,r2\n,,mean,std,count,mean,sem,size\na1,a2\nC,C,3,1,3,3,2,3\nC,D,0,1,3,4,1,3\n'
for choice in 0 201; do printf '%bD,C,4,2,3,0,1,3\nD,D,1,1,9,1,0,2\n' "$summary" | seed csv $choice; done
printf 'others,c,c_sd,d,d_se,episodes\n0,0,1,1,2,4\n1,3,2,4,4,5\n' | seed schelling 0
printf 'C,C,3,3\nC,C,2,5\nC,D,0,4\nD,C,5,1\nD,D,1,1\nD,D,0,1\n' | seed csv 201
counted='a1,a2,r1,r2,count\nC,C,3,3,2\nC,D,0,4,3\nD,C,4,0,1\nD,D,1,1,5\n'
for choice in 0 234 236; do printf '%bC,C,2,5,4\n' "$counted" | seed profiles $choice; done
for choice in 235 237 240; do printf '%b' "$counted" | seed profiles $choice; done
printf 'a1,a2,r1,r2\n0,1,2.6,1.6\n2,2,2.4,2.4\n' | seed profiles 241
for choice in 0 242; do
    printf 'n_a,n_b,n_c,u_a,u_b,u_c\n2,0,0,1,,\n1,1,0,2,0,\n1,0,1,3,,1\n0,2,0,,2,\n0,1,1,,4,1\n0,0,2,,,3\n' |
        seed csv $choice
done
seed schelling 237 <data/harvest.csv
seed markov 237 <data/two-states.csv
printf 'max(b, 1e-3)*(c - 1)^-2 + b**2/Min(1, 2, c)' | seed expression 0
printf ',C,D\nC,"b-c, (b-c)/2","(-c, min(b, 7))"\nD,"b;-c","0, 0"\n' | seed csv 231
for game in data/two-states.csv data/ecological-2.csv; do
    seed markov 0 <$game
    "$build/rtmx" convert $game --format json | seed markov 0
done
printf 'state,a_x,a_y,u_x,u_y,to_state\nfirst,C,,1,2,"last: 0.333, mid: 2/3"\nfirst,D,,3,0,last\n%b' \
    'mid,,l,0,1,\nmid,,r,2,0,last\nlast,,,1,1,\n' | tee "$work/finite" | seed markov 232
seed markov 233 <"$work/finite"
printf '{"discount":0.5,"states":["a"],"rewards":[[[[{"a":1},2]]]],"transitions":[[[[1]]]]}' | seed markov 0
seed policy 0 <data/grim-trigger.csv
seed matrix 0 <data/too-many-cooks-matrix.csv
printf '[[1,0,0],[0,1,0],[0,0.5,0.5]]' | seed matrix 0
choice=0
for game in functional cyclical tycoon public-goods; do
    for question in '--pick vertex' '--lawyer 1:2:3 --pick keep' '--margin 9' '--concept nash --target DCC'; do
        # shellcheck disable=SC2086 # several words
        "$build/rtmx" solve --game $game -n 3 $question --format json --quiet | seed verify $choice
    done
    "$build/rtmx" solve --game $game -n 3 --format json | seed matrix $choice
    choice=$((choice + 1))
done
for question in '--pick keep' '--policy data/grim-trigger.csv' '--policy data/grim-trigger.csv --concept nash'; do
    # shellcheck disable=SC2086 # several words
    "$build/rtmx" solve --game repeated-pd --discount 1/5 $question --format json --quiet | seed verify 4
done
groups='"group_transfers": [{"first": 1, "size": 3, "keep": "2/3", "own_group": "1/6", "other_group": "0"}]'
"$build/rtmx" solve --game public-goods -n 3 --format json |
    sed "s|\"transfers\"|$groups, \"x\"|; s|\"certificate\": {|&\"symmetry\": \"groups\", |" | seed verify 3
"$build/rtmx" derive --game tycoon -n 3 --vary c/d=1..inf --format json | seed derivation 0
"$build/rtmx" derive --game functional -n 3 --vary margin=-inf..inf --format json | seed derivation 1
"$build/rtmx" derive --cooperator 'k*x^2' --defector k+2/x -n 3 --vary x=-2..3 --format json | seed derivation 2
"$build/rtmx" derive --game repeated-pd --policy data/grim-trigger.csv --vary discount=0..1 --format json |
    seed derivation 3

limit=-max_total_time=$seconds
[ "$seconds" != quick ] || limit='-runs=1000 -seed=1'
fuzzer=${FUZZER:-$work/fuzzer}
export work limit fuzzer
# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "$@" | xargs -P "$(getconf _NPROCESSORS_ONLN)" -I TARGET sh -c '
    if [ "$1" = derivation ]; then length=20000; else length=3000; fi
    RTMX_FUZZ=$1 "$fuzzer" $limit -max_len=$length -timeout=30 \
        -artifact_prefix="$work/$1-" "$work/$1" >"$work/$1.log" 2>&1
    status=$?
    echo "$1: $(tail -n $((status ? 40 : 1)) "$work/$1.log")"
    exit $((status != 0))' sh TARGET

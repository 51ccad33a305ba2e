# Prints column y of a stats table, with a row for each value of x (a column or an option) and a
# column for each policy and mode.

NR == 1 {
	for (i = 1; i <= NF; i++)
		column[$i] = i
	next
}

function option(name,    text) {
	text = "," $column["params"]
	if (!sub(".*," name "=", "", text))
		return ""
	sub(/,.*/, "", text)
	return text
}

{
	at = x in column ? $column[x] : option(x)
	name = option("mode") != "" ? option("mode") : $column["params"] ~ /adaptive/ ? "adaptive" : $column["policy"]
	if (!(at in has_row))
		has_row[row[++rows] = at]
	if (!(name in has_heading))
		has_heading[heading[++headings] = name]
	value = $column[y]
	cell[at, name] = value == "NA" ? value : sprintf("%.2f", value * (y == "reads_per_fault" ? 1 : 100))
}

END {
	for (r = 0; r <= rows; r++) {
		printf "%8s", r ? row[r] : x
		for (h = 1; h <= headings; h++)
			printf "%10s", r ? cell[row[r], heading[h]] : heading[h]
		print ""
	}
}

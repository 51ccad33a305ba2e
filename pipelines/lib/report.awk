# Writes the part of the report about one trace, from the tables in the current folder.

function memory(frames) {
	return counted(frames, "frame") " (" bytes(frames * page_size) ")"
}

function shell_word(text) {
	if (text ~ /^[A-Za-z0-9_.\/][A-Za-z0-9_.\/+-]*$/)
		return text
	gsub(/'/, "'\"'\"'", text)
	return "-- '" text "'"
}

function profile(    trace) {
	read_table("profile.tsv", trace)
	references = trace[1, "references"]
	distinct = trace[1, "distinct"]
	page_size = trace[1, "page_size"]
	heading("Profile")
	paragraph("The trace has " counted(references, "reference") " by " counted(trace[1, "processes"], "process") \
	    ", of which " percent(trace[1, "writes"] / references) " are writes. They touch " \
	    counted(distinct, "page") " of " bytes(page_size) ", or " bytes(distinct * page_size) \
	    " in all. Its hash is <code>" trace[1, "trace_hash"] "</code>.")
	commands("profile", "trace2pages " ENVIRON["options"] (ENVIRON["options"] == "" ? "" : " ") shell_word(ENVIRON["label"]) " >trace.pgs")
}

function working_set(    wss, total) {
	total = read_table("wss.tsv", wss)
	heading("Working set")
	paragraph("Over a window of " counted(wss[total, "window"], "reference") ", the working set averages " \
	    sprintf("%.1f", wss[total, "mean"]) " pages. It is at most " grouped(wss[total, "p95"]) \
	    " for 95% of the time, and peaks at " counted(wss[total, "peak"], "page") " (" \
	    bytes(wss[total, "peak"] * page_size) ").")
	figure("wss.svg", "Working-set size over time")
	commands("working-set")
}

function memory_needed(    curve, rows, level, floor) {
	rows = read_table("curve.tsv", curve)
	for (level = 1; curve[level, "faults"] > 1.1 * distinct; level++)
		continue
	for (floor = level; curve[floor, "faults"] > distinct + 0; floor++)
		continue
	heading("Memory needed")
	paragraph("Under LRU, faults level off at <b>" memory(curve[level, "frames"]) "</b>. That is the least memory " \
	    "with no more than 10% above the " counted(distinct, "cold fault") " that no policy avoids: it has " \
	    grouped(curve[level, "faults"]) ". From " memory(curve[floor, "frames"]) " on, only cold faults remain.")
	figure("curve.svg", "LRU's faults at every size")
	commands("memory")
}

# Fills faults[policy, size] and eat[policy, size], for policy[] and size[].
function read_policies(    runs, rows, r, name) {
	rows = read_table("policies.tsv", runs)
	for (r = 1; r <= rows; r++) {
		name = runs[r, "policy"]
		if (name != policy[policies])
			policy[++policies] = name
		if (policies == 1)
			size[++sizes] = runs[r, "frames"]
		faults[name, runs[r, "frames"]] = runs[r, "faults"] + 0
		eat[name, runs[r, "frames"]] = runs[r, "eat_ns"] + 0
	}
}

# Sets `fewest` and `winners`, and returns the names of the policies, other than opt, that have it.
function best_at(frames,    p, names) {
	fewest = references + 1
	for (p = 2; p <= policies; p++)
		if (faults[policy[p], frames] < fewest)
			fewest = faults[policy[p], frames]
	winners = 0
	for (p = 2; p <= policies; p++)
		if (faults[policy[p], frames] == fewest)
			names = names (winners++ ? ", " : "") policy[p]
	return winners == policies - 1 ? "all alike" : names
}

function policy_names(    p, names) {
	for (p = 1; p <= policies; p++)
		names = names "\t" policy[p]
	return names
}

function policy_verdict(    s, p, contested, wins, most, leaders, count, gap, widest, text) {
	for (s = 1; s <= sizes; s++) {
		best_at(size[s])
		if (fewest / faults["opt", size[s]] > gap) {
			gap = fewest / faults["opt", size[s]]
			widest = size[s]
		}
		contested += winners < policies - 1
		for (p = 2; p <= policies && winners < policies - 1; p++)
			if (faults[policy[p], size[s]] == fewest && ++wins[p] > most)
				most = wins[p]
	}
	for (p = 2; p <= policies; p++)
		if (most && wins[p] == most)
			leaders = leaders (count++ ? " and " : "") policy[p]
	text = contested ? "The policies that cannot see the future differ at " contested " of the " sizes " sizes. <b>" \
	    leaders "</b> " (count > 1 ? "each have" : "has") " the fewest faults most often, at " most " of them. " : \
	    "The policies that cannot see the future fault alike at every size. "
	return text (gap > 1 ? "The best of them is farthest from opt at " counted(widest, "frame") ", with " \
	    percent(gap - 1) " more faults." : "At every size the best of them equals opt.")
}

function compare_policies(    s, p, best, cells, count) {
	heading("Policies")
	paragraph(policy_verdict())
	figure("faults.svg", "Each policy's faults against memory size")
	table_start("Page faults", "frames" policy_names() "\tbest\tover opt")
	for (s = 1; s <= sizes; s++) {
		best = best_at(size[s])
		cells = grouped(size[s])
		for (p = 1; p <= policies; p++) {
			count = faults[policy[p], size[s]]
			cells = cells "\t" (p > 1 && count == fewest && winners < policies - 1 ? "<b>" grouped(count) "</b>" : grouped(count))
		}
		table_row(cells "\t" best "\t" percent(fewest / faults["opt", size[s]] - 1))
	}
	table_end()
	commands("policies")
}

function anomaly(name, small, few, large, many) {
	if (many <= few || name in anomalous)
		return ""
	anomalous[name]
	return "<li>" name " faults " counted(few, "time") " in " counted(small, "frame") " and " grouped(many) " in " grouped(large) ".</li>\n"
}

function anomalies(    fifo, rows, r, p, s, found, searched) {
	rows = read_table("dense.tsv", fifo)
	for (r = 2; r <= rows; r++)
		found = found anomaly("fifo", fifo[r - 1, "frames"], fifo[r - 1, "faults"] + 0, fifo[r, "frames"], fifo[r, "faults"] + 0)
	for (p = 1; p <= policies; p++)
		for (s = 2; s <= sizes; s++)
			found = found anomaly(policy[p], size[s - 1], faults[policy[p], size[s - 1]], size[s], faults[policy[p], size[s]])
	searched = "the table above, and for fifo at every size up to " counted(fifo[rows, "frames"], "frame")
	heading("Belady's anomaly")
	paragraph(found == "" ? "No anomaly was found: in " searched ", more memory never brings more faults." : \
	    "More memory can bring more faults. The first case for each policy, in " searched ":")
	if (found != "")
		print "<ul>\n" found "</ul>"
	commands("anomaly")
}

function page_sizes(    runs, rows, per_size, r, i, names, cells, best, first_best) {
	rows = read_table("pages.tsv", runs)
	for (r = 1; r <= rows; r++) {
		per_size += runs[r, "page_size"] == page_size
		if (runs[r, "page_size"] != runs[r - 1, "page_size"])
			names = names "\t" bytes(runs[r, "page_size"])
	}
	for (r = 1; r <= per_size; r++) {
		cells[r] = bytes(runs[r, "memory_bytes"])
		best = r
		for (i = r; i <= rows; i += per_size) {
			cells[r] = cells[r] "\t" grouped(runs[i, "faults"])
			if (runs[i, "faults"] + 0 < runs[best, "faults"] + 0)
				best = i
		}
		if (r == 1)
			first_best = best
	}
	heading("Page size")
	paragraph("In " bytes(runs[1, "memory_bytes"]) " of memory under LRU, pages of " bytes(runs[first_best, "page_size"]) \
	    " fault least." (per_size > 1 ? " In " bytes(runs[best, "memory_bytes"]) ", pages of " bytes(runs[best, "page_size"]) " do." : ""))
	figure("pages.svg", "LRU's faults against memory size, by page size")
	table_start("Page faults under LRU, by page size", "memory" names)
	for (r = 1; r <= per_size; r++)
		table_row(cells[r])
	table_end()
	commands("page-size")
}

function access_time(    s, p, cells) {
	heading("Effective access time")
	paragraph("At 200&nbsp;ns a hit and 8&nbsp;ms a fault, a reference under LRU takes " duration(eat["lru", size[1]]) \
	    " on average in " counted(size[1], "frame") (sizes > 1 ? " and " duration(eat["lru", size[sizes]]) " in " grouped(size[sizes]) : "") ".")
	figure("time.svg", "Each policy's effective access time against memory size")
	table_start("Effective access time", "frames" policy_names())
	for (s = 1; s <= sizes; s++) {
		cells = grouped(size[s])
		for (p = 1; p <= policies; p++)
			cells = cells "\t" duration(eat[policy[p], size[s]])
		table_row(cells)
	}
	table_end()
	commands("time")
}

BEGIN {
	print "<article>\n<h1>Paging report: " escaped(ENVIRON["label"] == "-" ? "standard input" : ENVIRON["label"]) "</h1>"
	profile()
	working_set()
	memory_needed()
	read_policies()
	compare_policies()
	anomalies()
	page_sizes()
	access_time()
	print "</article>"
}

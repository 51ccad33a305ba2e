# Reads a table and writes a gnuplot script with a line for each series in it.
# References and events are only thinned, into two files for plot-pages.awk.

{ sub(/\r$/, "") }

/^#/ || /^$/ { next }

!columns {
	sub(/^\357\273\277/, "")
	columns = NF
	header = $0
	for (i = 1; i <= NF; i++)
		column[$i] = i
	if (columns < 2)
		bad_line("not a TSV header; give stats --tsv, or the output of wss or pages2text")
	is_pages = "page" in column && "op" in column
	page_at = is_pages ? column["page"] : 0
	op_at = is_pages ? column["op"] : 0
	process_at = "process" in column ? column["process"] : columns + 1
	has_events = "event" in column
	next
}

NF != columns { bad_line("has " NF " columns, and the header has " columns) }

# A page is kept once in each stretch of time, and the stretches grow with the trace.
is_pages {
	if (has_events) {
		if ($op_at == "-")
			next
		now = $column["time"] + 0
		marked = $column["event"] == "fault"
	} else {
		now++
		marked = $op_at == "W"
	}
	key = $process_at "\t" $page_at "\t" marked
	if (!(key in due)) {
		if ($page_at !~ /^[0-9]+$/)
			bad_line("not a page number")
		print $process_at "\t" $page_at >"pages"
	} else if (now < due[key]) {
		next
	}
	due[key] = now * 1.002
	printf "%.0f\t%s\n", now, key >"references"
	next
}

$0 != header { row[++rows] = $0 }

# Fills `cell` with a row's columns and its policy's options, by name.
function load(r,    values, name, options, count, i, pair) {
	split("", cell)
	split(row[r], values, "\t")
	count = "params" in column ? split(values[column["params"]], options, ",") : 0
	for (i = 1; i <= count; i++) {
		if (options[i] == "-")
			continue
		split(options[i], pair, "=")
		cell["--" pair[1]] = pair[2] == "" ? "yes" : pair[2]
		if (!(pair[1] in is_option))
			is_option[option[++option_count] = pair[1]]
	}
	for (name in column)
		cell[name] = values[column[name]]
}

# Which columns vary, and which options vary within a policy.
function survey(    r, name, i, key) {
	for (r = 1; r <= rows; r++)
		load(r)
	for (r = 1; r <= rows; r++) {
		load(r)
		for (name in column) {
			if (r == 1)
				first[name] = cell[name]
			else if (cell[name] "" != first[name] "")
				varies[name]
		}
		for (i = 1; i <= option_count; i++) {
			key = cell["policy"] SUBSEP option[i]
			if (!(key in first))
				first[key] = cell["--" option[i]]
			else if (first[key] "" != cell["--" option[i]] "")
				varies[key] = varies["--" option[i]] = 1
		}
	}
}

function first_of(names,    count, list, i) {
	count = split(names, list, " ")
	for (i = 1; i <= count; i++)
		if (list[i] in column)
			return list[i]
	return ""
}

function choose_axes(    i) {
	x = ENVIRON["x"]
	if (x != "" && x in is_option && !(x in varies))
		x = "--" x
	if (x == "" && !("time" in column) && !("frames" in varies))
		for (i = option_count; i >= 1; i--)
			if (("--" option[i]) in varies)
				x = "--" option[i]
	if (x == "")
		x = first_of("time frames memory_bytes distance")
	y = ENVIRON["y"]
	if (y == "")
		y = first_of((x == "time" ? "wss faults " : "") "hit_rate warm_hit_rate faults fault_rate distinct references")
	if (x == "" || y == "")
		fail(1, ENVIRON["source"] ": cannot tell what to draw; name the columns with -x and -y")
	if (!(x in column) && x !~ /^--/)
		fail(2, "-x '" x "': the table has no such column or option")
	if (!(y in column))
		fail(2, "-y '" y "': the table has no such column")
}

function add(label, more) {
	return label (label == "" ? "" : " ") more
}

# What tells the loaded row's series from the others.
function series_label(    label, i, name) {
	if ("trace" in varies)
		label = cell["trace"]
	else if ("trace_hash" in varies && !("page_size" in varies))
		label = substr(cell["trace_hash"], 1, 6)
	sub(/.*\//, "", label)
	if ("policy" in column)
		label = add(label, cell["policy"])
	for (i = 1; i <= option_count; i++) {
		name = "--" option[i]
		if (name != x && (cell["policy"] SUBSEP option[i]) in varies && cell[name] != "" &&
		    !(x ~ /^(frames|memory_bytes)$/ && option[i] ~ /^(window|interval)$/))
			label = add(label, cell[name] == "yes" ? option[i] : option[i] "=" cell[name])
	}
	if ("page_size" in varies && x != "page_size")
		label = add(label, bytes(cell["page_size"]) " pages")
	if ("frames" in varies && x !~ /^(frames|memory_bytes|page_size|--window|--interval)$/)
		label = add(label, cell["frames"] " frames")
	if ("window" in varies && x != "window")
		label = add(label, "window " cell["window"])
	if ("process" in varies && x != "process")
		label = add(label, (cell["process"] == "total" ? "" : "process ") cell["process"])
	return label
}

function bytes(count,    unit, units) {
	split("B KiB MiB GiB TiB", units, " ")
	for (unit = 1; unit < 5 && count >= 1024; unit++)
		count /= 1024
	return count " " units[unit]
}

function is_share(name) {
	return name ~ /(rate|share|reduction|increase)$/
}

function axis_label(name,    text) {
	text = name
	sub(/^--/, "", text)
	gsub(/_/, " ", text)
	if (name == "frames") return "memory (frames)"
	if (name == "memory_bytes") return "memory"
	if (name == "time") return "time (references)"
	if (name == "wss") return "working set (pages)"
	if (name == "eat_ns") return "effective access time (ns)"
	if (name == "faults") return x == "time" ? "page faults per window" : "page faults"
	if (name == "distance") return "reuse distance (pages)"
	if (name ~ /^(avg_resident|peak_resident|target)$/) return text " (frames)"
	if (name ~ /^(avg_residency|--window|--interval|--tick)$/) return text " (references)"
	if (name ~ /^--/ && x_in_percent) return text " share (% of frames)"
	return printable(text) (is_share(name) ? " (%)" : "")
}

function gather(    r, label, at, value, s) {
	for (r = 1; r <= rows; r++) {
		load(r)
		at = cell[x]
		x_in_percent += sub(/%$/, "", at)
		if (at ~ /^(|NA|inf)$/ || cell[y] == "NA")
			continue
		if (!is_number(at) || !is_number(cell[y]))
			fail(1, ENVIRON["source"] ": '" (is_number(at) ? cell[y] : at) "' is not a number; choose other columns with -x and -y")
		# With one process, its row only repeats the total.
		if ("wss" in column && cell["process"] != "total" && single_process)
			continue
		label = series_label()
		if (!(label in series_of)) {
			series_of[label] = ++series
			label_of[series] = label
			is_reference[series] = cell["policy"] == "opt" || cell["process"] == "total"
		}
		s = series_of[label]
		value = cell[y] * (is_share(y) ? 100 : 1)
		data[s, ++points[s]] = sprintf("%s %.10g", at, value)
		if (!gathered++) {
			x_low = x_high = at + 0
			y_low = y_high = value
		}
		if (at + 0 < x_low) x_low = at + 0
		if (at + 0 > x_high) x_high = at + 0
		if (value < y_low) y_low = value
		if (value > y_high) y_high = value
		x_values += !(at in x_seen)
		x_seen[at]
	}
}

function print_log_ticks(    ticks, at, step) {
	if (x_values <= 8) {
		for (at in x_seen)
			ticks = ticks sprintf(", '%s' %s.", x == "frames" ? at : bytes(at), at)
	} else {
		step = x_high / x_low > 2 ^ (is_text ? 7 : x == "frames" ? 11 : 6) ? 4 : 2
		for (at = 1; at <= x_high; at *= step)
			ticks = ticks sprintf(", '%s' %.1f", x ~ /^(frames|distance)$/ ? sprintf("%.0f", at) : bytes(at), at)
	}
	print "set logscale x 2; set xtics (" substr(ticks, 3) ")"
}

# A narrow range gets ticks at 2 and 5 as well as at the powers of ten.
function print_log_y(    multiples, count, power, i, at, ticks, low) {
	count = split(y_low > 0 && y_high / y_low < 1000 ? "1 2 5" : "1", multiples, " ")
	for (power = -9; !ticks || at < y_high; power++) {
		for (i = 1; i <= count && (!ticks || at < y_high); i++) {
			at = multiples[i] * 10 ^ power
			low = at < y_low ? at : low
			ticks = ticks sprintf(", '%s' %g", at >= 1000 && at < 1e4 && y_high >= 1e4 ? at / 1000 "k" : brief(at), at)
		}
	}
	print "set logscale y; set ytics (" substr(ticks, 3) ")"
	printf "set yrange [%s:%g]\n", low ? sprintf("%g", low * 0.9999) : "*", at * 1.0001
}

function print_axes() {
	print_frame(axis_label(x), axis_label(y))
	if (x ~ /^(frames|memory_bytes|page_size|distance)$/ && x_low > 0)
		print_log_ticks()
	else
		print_count_ticks("x", x_high)
	if (x_low == x_high)
		printf "set xrange [%.10g:%.10g]\n", x_low ? x_low / 2 : -1, x_low ? x_low * 2 : 1
	else
		printf "set xrange [%.10g:%.10g]\n", x == "time" || x_in_percent ? 0 : x_low * 0.9999, x_high * 1.0001
	if (ENVIRON["log_y"] != "" && y_high > 0) {
		print_log_y()
	} else if (y_low == y_high) {
		printf "set yrange [%.10g:%.10g]\n", y_low < 0 ? 2 * y_low : 0, y_high > 0 ? 1.1 * y_high : 1
	} else if (!is_share(y) && y_low >= 0) {
		print "set yrange [0:*]"
		print_count_ticks("y", y_high)
	}
}

# Series differ in marker and dashes as well as colour, for print. opt and totals are black.
function style(s,    look, marked) {
	look = ENVIRON["steps"] != "" ? "steps" : points[s] > 40 ? "lines" : "linespoints"
	marked = look == "linespoints"
	if (is_text)
		return look
	if (is_reference[s] && series > 1 && !black++)
		return look " linewidth 1.6 linecolor 'black' dashtype 2" (marked ? " pointtype 6 pointsize 0.6" : "")
	look = look " linewidth 1.6 linecolor '" colour[painted % colours + 1] "' dashtype " (1 + 2 * int(painted / colours) % 5)
	if (marked)
		look = look " pointsize 0.6 pointtype " marker[(painted + int(painted / colours)) % colours + 1]
	painted++
	return look
}

END {
	if (failed)
		exit failed
	if (is_pages && now) {
		printf "%.0f\t%s\n", now, has_events ? "events" : "references" >"extent"
		exit
	}
	survey()
	if (rows)
		choose_axes()
	for (r = 1; r <= rows && "wss" in column; r++) {
		load(r)
		processes += !(cell["process"] in process_seen)
		process_seen[cell["process"]]
	}
	single_process = processes == 2
	gather()
	if (!series)
		fail(1, ENVIRON["source"] ": nothing to draw: the table has no rows with numbers")
	print_axes()
	for (s = 1; s <= series; s++) {
		sorter = "sort -n >series-" s
		for (i = 1; i <= points[s]; i++)
			print data[s, i] | sorter
		if (close(sorter))
			fail(1, "cannot write to the temporary folder")
		plots = plots (s > 1 ? ", " : "") "'series-" s "' using 1:2 with " style(s) \
		    (label_of[s] == "" || label_of[s] == "total" && series == 1 ? " notitle" : " title " quoted(printable(label_of[s])))
	}
	print "plot " plots
}

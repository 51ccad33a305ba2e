# Tables in, HTML out: what report.awk is written with.

function escaped(text) {
	gsub(/&/, "\\&amp;", text)
	gsub(/</, "\\&lt;", text)
	gsub(/>/, "\\&gt;", text)
	gsub(/"/, "\\&quot;", text)
	return text
}

# Reads a TSV file into table[row, column name], and returns the number of rows.
function read_table(file, table,    names, values, count, rows, line, i) {
	if ((getline line <file) <= 0)
		exit 1
	count = split(line, names, "\t")
	while ((getline line <file) > 0) {
		split(line, values, "\t")
		rows++
		for (i = 1; i <= count; i++)
			table[rows, names[i]] = values[i]
	}
	close(file)
	return rows
}

# 1234567 as 1,234,567.
function grouped(number,    text, tail) {
	text = sprintf("%.0f", number)
	for (; length(text) > 3; text = substr(text, 1, length(text) - 3))
		tail = "," substr(text, length(text) - 2) tail
	return text tail
}

function counted(number, noun) {
	return grouped(number) " " noun (number == 1 ? "" : noun ~ /s$/ ? "es" : "s")
}

function percent(fraction) {
	return sprintf("%.1f%%", 100 * fraction)
}

function bytes(count,    unit, units) {
	split("B KiB MiB GiB TiB", units, " ")
	for (unit = 1; unit < 5 && count >= 1024; unit++)
		count /= 1024
	return sprintf(count == int(count) ? "%.0f" : "%.1f", count) "&nbsp;" units[unit]
}

function duration(ns,    unit, units) {
	split("ns &micro;s ms", units, " ")
	for (unit = 1; unit < 3 && ns >= 999.5; unit++)
		ns /= 1000
	return sprintf("%.3g", ns) "&nbsp;" units[unit]
}

function heading(text) {
	print "<h2>" text "</h2>"
}

function paragraph(text) {
	print "<p>" text "</p>"
}

# Cells are separated by tabs.
function table_start(caption, cells) {
	gsub(/\t/, "</th><th>", cells)
	print "<table><caption>" caption "</caption>\n<tr><th>" cells "</th></tr>"
}

function table_row(cells) {
	gsub(/\t/, "</td><td>", cells)
	print "<tr><td>" cells "</td></tr>"
}

function table_end() {
	print "</table>"
}

# Copies in an SVG file. Its ids get a suffix, since the page holds several.
function figure(file, description,    line, inside, suffix) {
	suffix = "-" ENVIRON["number"] "-" ++figures
	print "<figure role=\"img\" aria-label=\"" description "\">"
	while ((getline line <file) > 0) {
		inside = inside || line ~ /^<svg/
		if (!inside || line ~ /^[ \t]*(xmlns|<title>Gnuplot|<desc>)/)
			continue
		gsub(/( id=|href=)['"][^'"]*/, "&" suffix, line)
		print line
	}
	print "</figure>"
}

function commands(section, first,    file, line, text) {
	file = section ".commands"
	text = first
	while ((getline line <file) > 0)
		text = text (text == "" ? "" : "\n") line
	close(file)
	print "<pre>" escaped(text) "</pre>"
}

"""A label that means something in HTML, LaTeX, a spreadsheet and matplotlib."""

AWKWARD = r'=1+1 <img src="x" onerror="window.ran=1"> 5% & $\nosuch$ {a}_b'

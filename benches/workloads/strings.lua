local total = 0
for round = 0, 299 do
  local lines = {}
  for i = 0, 999 do lines[i + 1] = "item " .. i .. " costs " .. i * round % 997 .. " crumbs" end
  for line in table.concat(lines, "\n"):gmatch("[^\n]+") do
    if line:find("7 c", 1, true) then total = total + #line:upper() end
    for i = 6, 10 do
      if line:sub(i, i) == " " then total = total + 1 end
    end
    total = total + #(line:sub(1, 4) .. "!")
  end
end
print(total)

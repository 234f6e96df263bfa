local total = 0
for first = 1, 899 do
  for second = 1, 899 do
    local a, b = first, second
    while a ~= b do
      if a < b then b = b - a else a = a - b end
    end
    total = total + a
  end
end
print(total)

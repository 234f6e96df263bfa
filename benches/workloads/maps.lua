local words, seed, total = {}, 1, 0
for i = 0, 499 do words[i + 1] = "word" .. i end
for _ = 1, 100 do
  local by_number, by_word = {}, {}
  for _ = 1, 20000 do
    seed = seed * 16807 % 2147483647
    local number, word = seed % 4000 * 7919, words[seed % 500 + 1]
    by_number[number] = (by_number[number] or 0) + 1
    by_word[word] = (by_word[word] or 0) + 1
    if seed % 8 == 0 then by_number[seed / 8 % 4000 * 7919] = nil end
  end
  for number, count in pairs(by_number) do total = total + number % 10 * count end
  for word, count in pairs(by_word) do total = total + #word * count end
end
print(math.floor(total))

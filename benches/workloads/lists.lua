local seed, total = 1, 0
for _ = 1, 600 do
  local numbers, doubled, few = {}, {}, {}
  for _ = 1, 2000 do
    seed = seed * 16807 % 2147483647
    numbers[#numbers + 1] = seed % 1000
  end
  for i = 1, #numbers do doubled[i] = numbers[i] * 2 end
  for i = 1, #doubled do total = total + doubled[i] end
  for i = 1, #doubled do
    if doubled[i] < 200 then few[#few + 1] = doubled[i] end
  end
  table.sort(few)
  total = total + few[1]
  while #numbers > 0 do
    total = total + numbers[#numbers]
    numbers[#numbers] = nil
  end
end
print(total)

local screen = {}
for time = 0, 799 do
  for y = 0, 99 do
    for x = 0, 159 do
      local across, down = x - 80, y - 50
      screen[y * 160 + x + 1] = (across * across + down * down + time) % 256 * 0x010101
    end
  end
end
print(screen[16000])

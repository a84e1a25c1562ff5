"""What the reader tells the engineer: why an element is left out, and what was repaired."""

from collections import defaultdict

from tulangan.detailing.model.text import Notice, Text

# Structural concrete that cannot be designed; these make a run incomplete.
UNFIT = {
    "broken": Text(
        "Its geometry is broken and cannot be read, so its weight is missing too.",
        "Geometrinya rusak dan tidak terbaca, sehingga beratnya pun tidak terhitung.",
    ),
    "no-body": Text(
        "It has no solid in the file, so it has no section and no weight.",
        "Elemen ini tidak memiliki benda padat dalam berkas, sehingga tanpa penampang dan berat.",
    ),
    "curved": Text(
        "It is curved or bent in plan; only straight members are designed.",
        "Denahnya melengkung atau berbelok; hanya komponen lurus yang dirancang.",
    ),
    "shape": Text(
        "Its solid is not a prism that can be designed.",
        "Bentuknya bukan prisma yang dapat dirancang.",
    ),
    "leaning": Text(
        "It leans; only plumb columns and walls are designed.",
        "Elemen ini miring; hanya kolom dan dinding tegak yang dirancang.",
    ),
    "hollow": Text(
        "Its section is hollow or thin-walled, which is not designed.",
        "Penampangnya berongga atau berdinding tipis, sehingga tidak dirancang.",
    ),
    "pitched": Text(
        "It slopes; only level slabs are designed.",
        "Pelat ini miring; hanya pelat datar yang dirancang.",
    ),
}
NOT_OURS = {
    "masonry": Text(
        "Masonry: it only loads the frame.", "Pasangan bata atau blok: hanya membebani rangka."
    ),
    "steel": Text("Metal: it only loads the frame.", "Logam: hanya membebani rangka."),
    "timber": Text("Timber: it only loads the frame.", "Kayu: hanya membebani rangka."),
    "not-concrete": Text(
        "Not structural concrete: it only loads the frame.",
        "Bukan beton struktural: hanya membebani rangka.",
    ),
    "unnamed-wall": Text(
        "A wall of no known material, taken as masonry: it only loads the frame.",
        "Dinding tanpa bahan yang dikenal, dianggap pasangan bata: hanya membebani rangka.",
    ),
    "slight": Text(
        "Too thin or too low to be structural: it only loads the frame.",
        "Terlalu tipis atau rendah sebagai struktur: hanya membebani rangka.",
    ),
    "layer": Text(
        "A layer or panel against a structural slab: it only loads the frame.",
        "Lapisan atau panel yang menempel pada pelat struktur: hanya membebani rangka.",
    ),
    "stair": Text(
        "Part of a stair or ramp: it loads the frame and needs its own design.",
        "Bagian tangga atau ramp: membebani rangka dan perlu dirancang tersendiri.",
    ),
    "practical": Text(
        "A practical column that ties masonry: it only loads the frame.",
        "Kolom praktis pengikat dinding: hanya membebani rangka.",
    ),
    "lintel": Text(
        "A lintel or practical beam in masonry: it only loads the frame.",
        "Balok latei atau balok praktis pada dinding: hanya membebani rangka.",
    ),
    "footing": Text(
        "A foundation: design it from the support reactions.",
        "Fondasi: rancanglah dari reaksi tumpuan.",
    ),
    "duplicate": Text(
        "It repeats another element in the same place.",
        "Elemen ini mengulang elemen lain di tempat yang sama.",
    ),
    "wrap": Text(
        "A finish wrapped round a structural column.", "Lapisan penutup di keliling kolom struktur."
    ),
    "assembly": Text(
        "An assembly: its parts are read one by one.",
        "Rakitan: bagian-bagiannya dibaca satu per satu.",
    ),
    "empty": Text("It has no solid that can be read.", "Tidak ada benda padat yang dapat dibaca."),
    "load": Text(
        "The project file makes it a load only.", "Berkas proyek menjadikannya beban saja."
    ),
    "ignore": Text("The project file leaves it out.", "Berkas proyek mengabaikannya."),
}
_NOTICES = {
    "broken-geometry": Text(
        "Elements whose geometry cannot be read are left out, and so is their weight: {details}.",
        "Elemen yang geometrinya tidak terbaca diabaikan, termasuk beratnya: {details}.",
    ),
    "broken-opening": Text(
        "An opening that cannot be read is left out of: {details}.",
        "Bukaan yang tidak terbaca diabaikan pada: {details}.",
    ),
    "shared-guid": Text(
        "{n} element(s) repeat another's GlobalId; they are listed with ~ and a number after it.",
        "{n} elemen mengulang GlobalId elemen lain; dicantumkan dengan tambahan ~ dan nomor.",
    ),
    "open-solid": Text(
        "The surface of {n} element(s) does not close, so their volume is an estimate.",
        "Permukaan {n} elemen tidak tertutup, sehingga volumenya berupa taksiran.",
    ),
    "fc-assumed": Text(
        "The model gives no concrete grade for {n} element(s): f'c = {details} MPa is assumed. "
        "Set materials.fc.",
        "Model tidak menyebut mutu beton untuk {n} elemen: f'c dianggap {details} MPa. "
        "Isilah materials.fc.",
    ),
    "fc-from-model": Text(
        "f'c of {n} element(s) is taken from the model, as a cylinder strength: {details}.",
        "f'c {n} elemen diambil dari model, sebagai kuat tekan silinder: {details}.",
    ),
    "fc-differs": Text(
        "The project's f'c is higher than the grade that the model gives {n} element(s): "
        "{details}.",
        "f'c proyek lebih tinggi daripada mutu {n} elemen menurut model: {details}.",
    ),
    "concrete-assumed": Text(
        "{n} element(s) of no known material are taken as concrete by their class and shape.",
        "{n} elemen tanpa bahan yang dikenal dianggap beton menurut kelas dan bentuknya.",
    ),
    "masonry-assumed": Text(
        '{n} wall(s) of no known material are taken as masonry; give shear walls role = "wall".',
        '{n} dinding tanpa bahan yang dikenal dianggap bata; beri dinding geser role = "wall".',
    ),
    "precast": Text(
        "{n} element(s) are called precast but are designed as cast in place, with rigid joints.",
        "{n} elemen disebut pracetak tetapi dirancang sebagai cor di tempat, dengan join kaku.",
    ),
    "lightweight": Text(
        "{n} element(s) are called lightweight but are designed as normal-weight concrete (λ = 1), "
        "which overrates their shear strength and bond; check them separately.",
        "{n} elemen disebut beton ringan tetapi dirancang sebagai beton normal (λ = 1), sehingga "
        "kuat geser dan lekatannya terlalu tinggi; periksalah tersendiri.",
    ),
    "reclassified": Text(
        "{n} element(s) are read by their shape and name, not by their IFC class.",
        "{n} elemen dibaca menurut bentuk dan namanya, bukan menurut kelas IFC-nya.",
    ),
    "not-weighed": Text(
        "{n} object(s) of no known material or use are not weighed; give those that load the "
        'frame role = "load".',
        "{n} objek tanpa bahan atau fungsi yang dikenal tidak dihitung beratnya; beri "
        'role = "load" pada yang membebani rangka.',
    ),
    "concrete-not-designed": Text(
        "{n} concrete object(s) are no beam, column, slab or wall, so they are weighed but not "
        "designed: {details}.",
        "{n} objek beton bukan balok, kolom, pelat, atau dinding, sehingga hanya dihitung beratnya "
        "dan tidak didesain: {details}.",
    ),
    "depth-restored": Text(
        "{n} beam(s) cut by a slab are given their full depth.",
        "{n} balok yang terpotong pelat dikembalikan ke tinggi penuhnya.",
    ),
    "height-restored": Text(
        "{n} column(s) or wall(s) that stop under a slab are carried through it.",
        "{n} kolom atau dinding yang berhenti di bawah pelat diteruskan menembusnya.",
    ),
    "solids-joined": Text(
        "{n} member(s) modelled as several solids are made whole.",
        "{n} komponen yang dimodelkan sebagai beberapa benda padat disatukan.",
    ),
    "notches-filled": Text(
        "{n} member(s) with notches, pockets or cut ends are taken as whole prisms.",
        "{n} komponen dengan takikan, coakan atau ujung terpotong dianggap prisma utuh.",
    ),
    "section-simplified": Text(
        "{n} member(s) that taper, or have flanges, haunches or corbels, are designed as the plain "
        "prism inside them; the rest is only weighed.",
        "{n} komponen yang tirus, atau bersayap, bervoute atau berkorbel, dirancang sebagai prisma "
        "polos di dalamnya; sisanya hanya dihitung beratnya.",
    ),
    "member-openings": Text(
        "{n} beam(s) or column(s) have holes that the design leaves out; check them separately.",
        "{n} balok atau kolom memiliki lubang yang tidak diperhitungkan; periksalah tersendiri.",
    ),
    "name-disagrees": Text(
        "The size in the name of {n} member(s) is not that of the solid, which is used: {details}.",
        "Ukuran pada nama {n} komponen berbeda dari benda padatnya, yang dipakai: {details}.",
    ),
    "finishes-removed": Text(
        "{n} slab(s) or wall(s) include finishes: the structural layer is designed, the rest "
        "weighed.",
        "{n} pelat atau dinding mencakup lapisan penutup: lapisan struktur dirancang, sisanya "
        "dihitung beratnya.",
    ),
    "layers-unknown": Text(
        "{n} slab(s) or wall(s) list finishes without their thickness, so the whole solid is taken "
        "as concrete; give the structural thickness as section = [t].",
        "{n} pelat atau dinding mencantumkan lapisan penutup tanpa tebalnya, sehingga seluruhnya "
        "dianggap beton; berikan tebal struktur dengan section = [t].",
    ),
    "slab-levelled": Text(
        "{n} slab(s) with a slight fall are taken as level, at their least thickness.",
        "{n} pelat dengan kemiringan kecil dianggap datar, dengan tebal terkecilnya.",
    ),
    "ground-slab": Text(
        '{n} slab(s) are taken to rest on the ground; give a suspended one role = "slab".',
        '{n} pelat dianggap bertumpu pada tanah; beri role = "slab" bila pelat itu menggantung.',
    ),
    "duplicates-dropped": Text(
        "{n} element(s) that repeat another in the same place are dropped.",
        "{n} elemen yang mengulang elemen lain di tempat yang sama dibuang.",
    ),
    "wraps-dropped": Text(
        "{n} finish column(s) wrapped round structural ones are dropped.",
        "{n} kolom penutup yang membungkus kolom struktur dibuang.",
    ),
    "masonry-trimmed": Text(
        "{n} masonry wall(s) run through the frame; the part inside concrete is not weighed.",
        "{n} dinding bata menembus rangka; bagian di dalam beton tidak dihitung beratnya.",
    ),
    "practical-members": Text(
        "{n} practical column(s) and lintel(s) are weighed but are no part of the frame.",
        "{n} kolom praktis dan balok latei dihitung beratnya tetapi bukan bagian rangka.",
    ),
}
_MOST_DETAILS = 6


class Findings:
    """Gathers the elements that each kind of notice is about."""

    def __init__(self) -> None:
        self._found: dict[str, dict[str, str]] = defaultdict(dict)

    def note(self, code: str, guid: str, detail: str = "") -> None:
        self._found[code][guid] = detail

    def forget(self, guid: str) -> None:
        """For an element that turns out not to be a member."""
        for found in self._found.values():
            found.pop(guid, None)

    def notices(self) -> tuple[Notice, ...]:
        return tuple(_notice(code, self._found[code]) for code in _NOTICES if self._found[code])


def _notice(code: str, found: dict[str, str]) -> Notice:
    details = sorted(set(found.values()))
    listed = "; ".join(details[:_MOST_DETAILS]) + ("; …" if len(details) > _MOST_DETAILS else "")
    wording = _NOTICES[code]
    en, id_ = (text.format(n=len(found), details=listed) for text in (wording.en, wording.id))
    return Notice(code, Text(en, id_), tuple(sorted(found)))


class UnfitError(Exception):
    """A solid cannot be made a member. `reason` is a key of `UNFIT`."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

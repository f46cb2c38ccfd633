"""This scenario's content is invented. People go by their posts, since none of them exists."""

from typing import Any

_PUMP, _CHLORINE, _MAIN = "ایستگاه پمپاژ", "واحد کلرزنی", "خط انتقال"
_DETAILS = "این حادثه ساختگی است و تنها برای نمایش سامانه نوشته شده است."
_INCIDENTS: list[dict[str, Any]] = [
    {"title": "سیلاب در دو شهرستان", "dead": 12, "affected": 15_000, "counties": 2},
    {"title": "نشت کلر", "kind": "نشت کلر، آمونیاک یا استیلن", "units": {"حریق": 2}},
    {"title": "شکستن خط", "kind": "ترکیدگی لوله اصلی آب", "units": {"تیم پمپ پرتابل": 1}},
    {"title": "قطع برق ایستگاه پمپاژ"},
    {"title": "آب‌گرفتگی اتاق فرمان"},
    {"title": "بسته شدن راه دسترسی"},
    {"title": "قطع ارتباط بی‌سیم"},
    {"title": "افزایش کدورت آب خام"},
    {"title": "از کار افتادن مولد اضطراری"},
    {"title": "تجمع مشترکان بی‌آب"},
]


def _rows(names: str, *rows: tuple[object, ...]) -> list[dict[str, Any]]:
    return [dict(zip(names.split(), row, strict=False)) for row in rows]


CONTENT: dict[str, Any] = {
    "narrative": {
        "introduction": "این سناریو ساختگی است.\n"
        "سیلاب بهاره تأسیسات آبرسانی یک شهر را از کار می‌اندازد.",
        "reasons": "آمادگی گروه‌های عملیاتی پس از جابه‌جایی کارکنان باید سنجیده شود.",
        "dominant_threat_reasons": "سیلاب هم محتمل‌ترین و هم پرخسارت‌ترین تهدید حوضه است.",
        "chosen_threat_reasons": "تهدید غالب تاکنون در این سطح تمرین نشده است.",
        "level_reasons": "شرکت برای مقابله به امکانات استان نیاز دارد.",
        "type_reasons": "جابه‌جایی تجهیزات را تنها در میدان می‌توان آزمود.",
        "general_training": "دوره چهارساعته مبانی مدیریت بحران برای همه شرکت‌کنندگان.",
        "specialist_training": "کار با دستگاه تنفسی و مهار نشت کلر.",
        "simulation": "نشت کلر با دود بی‌خطر و قطع برق با باز کردن کلید اصلی شبیه‌سازی می‌شود.",
    },
    "authors": _rows("name position qualifications", ("کارشناس نمونه", "دفتر بحران", [1, 3, 5])),
    "threats": _rows(
        "name likelihood severity dominant chosen",
        ("زلزله", 2, 5),
        ("سیلاب", 4, 5, True, True),
        ("حمله سایبری", 3, 3),
    ),
    "assets": _rows(
        "name vulnerability degree",
        (_PUMP, "آب‌گرفتگی تابلوهای برق", 5),
        (_CHLORINE, "شکستن اتصالات و نشت گاز", 4),
        (_MAIN, "آب‌شستگی بستر لوله", 3),
    ),
    "actions": _rows(
        "asset action place start minutes",
        (_PUMP, "راه‌اندازی مولد سیار", "ایستگاه یک", "09:30", 45),
        (_CHLORINE, "بستن شیرها و مهار نشت", "تصفیه‌خانه", "08:45", 30),
        (_PUMP, "تخلیه آب از اتاق برق", "ایستگاه یک", "08:15", 60),
        (_MAIN, "جایگزینی قطعه آسیب‌دیده", "کیلومتر ۱۲", "10:00", 180),
    ),
    "equipment": _rows(
        "asset item count",
        (_PUMP, "مولد سیار", 1),
        (_CHLORINE, "دستگاه تنفسی", 4),
        (_MAIN, "بیل مکانیکی", 1),
    ),
    "skills": _rows("asset skill", (_PUMP, "برقکار"), (_CHLORINE, "ایمنی"), (_MAIN, "جوشکار")),
    "people": _rows(
        "asset skill name workplace phone equipment",
        (_PUMP, "برقکار", "برقکار نمونه", "بهره‌برداری", "داخلی ۲۱", "مولد سیار"),
        (_CHLORINE, "ایمنی", "مسئول ایمنی نمونه", "تصفیه‌خانه", "داخلی ۲۲", "دستگاه تنفسی"),
        (_MAIN, "جوشکار", "جوشکار نمونه", "تعمیرات", "داخلی ۲۳"),
    ),
    "equipment_status": _rows(
        "item status lender",
        ("مولد سیار", "available"),
        ("دستگاه تنفسی", "being_bought"),
        ("بیل مکانیکی", "borrowed", "شهرداری نمونه"),
    ),
    "budget": _rows(
        "item rials source", ("آموزش", 450_000_000, "جاری"), ("تجهیزات", 800_300_000, "عمرانی")
    ),
    "incidents": [
        {"place": "تصفیه‌خانه", "start": f"{hour}:00", "details": _DETAILS, **incident}
        for hour, incident in enumerate(_INCIDENTS, 8)
    ],
}

OBJECTIVES = _rows(
    "text measure",
    ("برقراری دوباره پمپاژ پس از قطع برق", "در کمتر از یک ساعت"),
    ("مهار نشت کلر", "در کمتر از سی دقیقه و بدون مصدوم"),
)
OWN_FORM = {
    "label": _PUMP,
    "criteria": _rows(
        "label kind choices",
        ("برق اصلی پیش از ورود به اتاق قطع شد", "done"),
        ("زمان راه‌اندازی مولد سیار", "choice", ["کمتر از ۳۰ دقیقه", "۳۰ تا ۶۰ دقیقه", "بیشتر"]),
        ("مهارت گروه تخلیه آب", "grade"),
        ("مشاهدات دیگر", "remark"),
    ),
}
GRADES = dict(enumerate([3, 4, 2, 4, 5, 3, 4, 4, 5, 4], 1))
SHEETS: list[dict[str, Any]] = [
    {
        "form": "general",
        "site": "تصفیه‌خانه",
        "grades": GRADES,
        "answers": {3: {"remark": "مولد سیار دیر رسید."}},
        "note": "گروه ایمنی پیش از زمان مقرر در محل بود.",
    },
    {
        "form": "own_1",
        "site": "ایستگاه یک",
        "grades": {3: 4},
        "answers": {
            1: {"done": False},
            2: {"choice": "بیشتر"},
            4: {"remark": "راه دسترسی گل‌آلود بود."},
        },
    },
]
